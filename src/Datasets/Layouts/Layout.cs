namespace BciPipeline.Datasets.Layouts;

/// <summary>How a dataset names its files, and what their events mean.</summary>
public abstract class Layout
{
    public abstract string Name { get; }

    /// <summary>What the dataset holds, in a line.</summary>
    public abstract string Summary { get; }

    /// <summary>The files of this layout in <paramref name="folder"/>; none if it holds something else.</summary>
    public abstract IEnumerable<DataFile> Find(DataFolder folder);

    /// <summary>The runs in a file. Each run's recording is the caller's to dispose.</summary>
    public abstract IEnumerable<SourceRun> Read(DataFile file);

    /// <summary>The runs to read for these classes when none are named; null for all.</summary>
    public virtual IReadOnlyList<int>? RunsFor(IReadOnlyList<string> classes) => null;
}
