using BciPipeline.Datasets.Channels;
using BciPipeline.Numerics;

namespace BciPipeline.Datasets.Simulation;

/// <summary>A place on a flattened scalp, in steps of the 10-10 grid from Cz: C4 is (2, 0) and Fz is (0, 2).</summary>
internal readonly record struct ScalpPoint(double Right, double Front)
{
    public static ScalpPoint Of(string label)
    {
        var name = ChannelNames.Normalise(label).TrimEnd('h');
        var row = name.TrimEnd("z0123456789".ToCharArray());
        var column = int.TryParse(name[row.Length..], out var number) ? (number + 1) / 2 * (number % 2 == 0 ? 1 : -1) : 0;
        return new(column, row switch
        {
            "Fp" => 4,
            "AF" => 3,
            "F" => 2,
            "FC" or "FT" => 1,
            "CFC" or "FCC" or "FTT" => 0.5,
            "C" or "T" => 0,
            "CCP" or "TTP" => -0.5,
            "CP" or "TP" => -1,
            "TPP" => -1.5,
            "P" => -2,
            "PO" => -3,
            "O" => -4,

            // Eye and muscle channels, far from the motor cortex.
            _ => 6,
        });
    }

    public ScalpPoint Shifted(RandomStream random, double spread) =>
        new(Right + (spread * random.NextNormal()), Front + (spread * random.NextNormal()));

    /// <summary>The share of a source here that reaches an electrode: a bell of the given width with long tails.</summary>
    public double Reach(ScalpPoint electrode, double width) =>
        1 / (1 + ((Math.Pow(electrode.Right - Right, 2) + Math.Pow(electrode.Front - Front, 2)) / (width * width)));
}
