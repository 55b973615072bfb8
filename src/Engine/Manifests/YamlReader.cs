using BciPipeline.Common;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace BciPipeline.Engine.Manifests;

/// <summary>Parses one YAML document into nodes, within limits that no hand-written file comes near.</summary>
public sealed class YamlReader
{
    private const int MaximumBytes = 1 << 20;
    private const int MaximumDepth = 32;
    private const int MaximumNodes = 100_000;

    private readonly Parser _parser;
    private readonly Func<long, Origin> _originOfLine;
    private readonly Dictionary<string, (Node Node, int Size)> _anchors = [];
    private int _nodes;

    private YamlReader(string text, Func<long, Origin> originOfLine) =>
        (_parser, _originOfLine) = (new Parser(new StringReader(text)), originOfLine);

    public static Node ReadFile(string path)
    {
        if (new FileInfo(path).Length > MaximumBytes)
        {
            throw new InputException($"{path}: over {MaximumBytes >> 20} MB, so this is no manifest. Name a YAML file.");
        }

        return Read(TextDecoding.Decode(File.ReadAllBytes(path)), line => new Origin(path, (int)Math.Max(line, 1)));
    }

    /// <summary>Reads a value given on the command line as <paramref name="flag"/>.</summary>
    public static Node ReadArgument(string text, string flag) => Read(text, _ => new Origin(flag));

    private static Node Read(string text, Func<long, Origin> originOfLine)
    {
        // Word processors and web pages put no-break spaces where spaces were typed.
        var reader = new YamlReader(text.Replace('\u00A0', ' '), originOfLine);
        try
        {
            return reader.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            var line = (error as YamlException)?.Start.Line ?? reader._parser.Current?.End.Line ?? 1;

            // The parser blames the start of the mapping that a tab lies in.
            var tabbed = Array.FindIndex(text.Split('\n'), each => each.TrimStart(' ').StartsWith('\t') && each.Trim() != "") + 1;
            var isTab = tabbed >= line && error.Message.Contains("tab");
            var cure = isTab ? "Indent with spaces, not tabs."
                : "Check the indentation, brackets and quotes, and start a title or comment with '#'.";
            throw originOfLine(isTab ? tabbed : line).Error($"this is not valid YAML ({error.Message.TrimEnd('.')}). {cure}");
        }
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        Node document = new NullNode(_originOfLine(1));
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            var next = ReadNode(depth: 0);
            document = next is NullNode ? document
                : document is NullNode ? next
                : throw next.Origin.Error("a second YAML document starts here. Keep one study to a file.");
            _parser.Consume<DocumentEnd>();
        }

        return document;
    }

    private Node ReadNode(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        var origin = _originOfLine(start.Start.Line);
        var nodesBefore = _nodes++;
        if (depth > MaximumDepth)
        {
            throw origin.Error($"values are nested more than {MaximumDepth} deep. Check the brackets.");
        }

        var node = start switch
        {
            AnchorAlias alias => Resolve(alias.Value.Value, origin),
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new NullNode(origin),
            Scalar scalar => new TextNode(origin, scalar.Value),
            SequenceStart => ReadList(origin, depth),
            _ => ReadMap(origin, depth),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor.Value] = (node, _nodes - nodesBefore);
        }

        return _nodes <= MaximumNodes
            ? node
            : throw origin.Error($"the file holds over {MaximumNodes} values once its aliases are expanded. Use fewer.");
    }

    private Node Resolve(string alias, Origin origin)
    {
        if (!_anchors.TryGetValue(alias, out var anchored))
        {
            throw origin.Error($"no anchor '&{alias}' precedes '*{alias}'. Put quotes around text that starts with '*'.");
        }

        _nodes += anchored.Size;
        return anchored.Node;
    }

    private ListNode ReadList(Origin origin, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new(origin, items);
    }

    private MapNode ReadMap(Origin origin, int depth)
    {
        List<(TextNode Key, Node Value)> own = [], merged = [];
        Dictionary<string, Origin> seen = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var (first, value) = (ReadNode(depth + 1), ReadNode(depth + 1));
            var key = first as TextNode ?? throw first.Origin.Error($"a key must be a name, not {first.Description}.");
            if (key.Text == "<<")
            {
                merged.AddRange((value is ListNode list ? list.Items : [value]).SelectMany(MergedEntries));
            }
            else if (value is NullNode && own.Count > 0 && IsDigits(key) && IsDigits(own[^1].Value))
            {
                throw key.Origin.Error($"'{own[^1].Key.Text}' seems to have a decimal comma. Write a point, as in 0.5.");
            }
            else if (seen.TryAdd(key.Text, key.Origin))
            {
                own.Add((key, value));
            }
            else
            {
                throw key.Origin.Error($"'{key.Text}' was already given in {seen[key.Text]}. Keep one of the two.");
            }
        }

        return new(origin, [.. merged.Where(entry => seen.TryAdd(entry.Key.Text, origin)), .. own]);
    }

    private static IEnumerable<(TextNode Key, Node Value)> MergedEntries(Node node) =>
        (node as MapNode)?.Entries ?? throw node.Origin.Error($"'<<' takes a map, not {node.Description}.");

    private static bool IsDigits(Node node) => node is TextNode text && text.Text.TrimStart('-').All(char.IsAsciiDigit);
}
