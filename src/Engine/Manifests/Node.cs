using BciPipeline.Common;

namespace BciPipeline.Engine.Manifests;

/// <summary>Where a value was written: a line of a file, or a flag on the command line (line 0).</summary>
public sealed record Origin(string Source, int Line = 0)
{
    /// <summary>The folder of the file, which relative paths start from.</summary>
    public string? Folder => Line == 0 ? null : Path.GetDirectoryName(Path.GetFullPath(Source));

    public InputException Error(string problem) => new($"{this}: {problem}");

    public override string ToString() => Line == 0 ? Source : $"{Source}, line {Line}";
}

/// <summary>A YAML value that remembers where it stands.</summary>
public abstract record Node(Origin Origin)
{
    /// <summary>How a message refers to this value.</summary>
    public abstract string Description { get; }
}

public sealed record NullNode(Origin Origin) : Node(Origin)
{
    public override string Description => "nothing";
}

public sealed record TextNode(Origin Origin, string Text) : Node(Origin)
{
    public override string Description => $"'{Text}'";
}

public sealed record ListNode(Origin Origin, IReadOnlyList<Node> Items) : Node(Origin)
{
    public override string Description => "a list";
}

public sealed record MapNode(Origin Origin, IReadOnlyList<(TextNode Key, Node Value)> Entries) : Node(Origin)
{
    public override string Description => "a map";
}
