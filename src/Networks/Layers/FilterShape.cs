namespace BciPipeline.Networks.Layers;

/// <summary>A temporal filter that keeps a row's length, by <paramref name="Lead"/> zeros before it and the rest after.</summary>
internal readonly record struct FilterShape(int Taps, int Lead)
{
    public int Trail => Taps - 1 - Lead;
}
