using BciPipeline.Decoding.Covariances;
using BciPipeline.Decoding.Transfer;
using BciPipeline.Numerics;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Tests;

/// <summary>
/// Synthetic subjects: class k weakens source k, and each subject mixes the sources in its own way. Subject 0 is the target.
/// </summary>
internal sealed class Cohort
{
    public const int Samples = 60;

    public Cohort(
        int subjects = 4, int trials = 30, int channels = 10, int classes = 2, double effect = 0.3, Matrix? montage = null)
    {
        (Classes, Channels) = (classes, montage?.Rows ?? channels);
        var random = new RandomStream(0, "cohort");
        for (var subject = 0; subject < subjects; subject++)
        {
            var mixing = Matrix.Identity(channels) + (0.3 / Math.Sqrt(channels) * Noise(channels, channels));
            int[] labels = [.. random.Permutation(trials).Select(index => index % classes)];
            Signals.Add([.. labels.SelectMany(label => Trial(montage is null ? mixing : montage * mixing, label))]);
            Subjects.Add(new LabelledCovariances(CovarianceSet.FromTrials(Signals[^1], Channels, Samples), labels));
        }

        Matrix Noise(int rows, int columns) =>
            new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(_ => random.NextNormal())]);

        IEnumerable<float> Trial(Matrix mixing, int label)
        {
            var sources = Noise(channels, Samples);
            Numerics.Kernels.Vectors.Scale(1 - effect, sources.Row(label));
            return (mixing * sources).Values.Select(value => (float)value);
        }
    }

    public int Classes { get; }

    public int Channels { get; }

    public List<float[]> Signals { get; } = [];

    public List<LabelledCovariances> Subjects { get; } = [];

    public int[] Truth => Subjects[0].Labels;

    public static IReadOnlyList<Predictions> Run(IReadOnlyList<Fold> bands, string spatial, params Head[] heads) =>
        TransferPipeline.Run(bands, Catalogue.SpatialFilters.Named(spatial), heads[0].Hyperparameters, heads);

    public Fold Fold(string alignment, int[] budgets, int repeats = 3)
    {
        var aligner = Catalogue.Alignments.Named(alignment).Method;
        var aligned = Subjects.ConvertAll(
            s => new LabelledCovariances(aligner.Fit(s.Covariances).Apply(s.Covariances), s.Labels));
        var source = new SourceDomain(
            aligned[1..], ClassSums.Total(aligned[1..].Select(subject => ClassSums.Of(subject, Classes))));
        return new Fold(
            source, aligned[0].Covariances, Draw.Random(Truth, Classes, budgets, repeats, new RandomStream(0, "draws")), budgets);
    }

    public int[] Decide(Predictions predictions) =>
        Classifiers.Decisions.Classes(
            new Matrix(predictions.Trials.Length, Classes - 1, [.. predictions.LogOdds.Select(v => (double)v)]));

    public double Accuracy(IEnumerable<Predictions> all) =>
        all.SelectMany(p => p.Trials.Zip(Decide(p), (trial, decided) => Truth[trial] == decided ? 1.0 : 0)).Average();
}
