using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using BciPipeline.Cli;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Studies;

namespace BciPipeline.EndToEnd.Tests.Project;

/// <summary>
/// The manual is held to the product. A page's <c>sh</c> blocks run in order in an empty folder; its <c>console</c> blocks, which
/// need data, a server or minutes, are parsed; and its <c>yaml</c> blocks are loaded as manifests.
/// </summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public static TheoryData<string> PagesWithScripts => [.. Pages.Where(page => Blocks(page, "sh").Any())];

    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.File("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md");

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(PagesWithScripts))]
    public void APagesCommands_Run(string page)
    {
        _sandbox.Shell(string.Concat(Blocks(page, "sh")));
    }

    [Fact]
    public void TheOtherCommands_Parse()
    {
        var root = Commands.Root();
        var commands = Pages.SelectMany(page => Blocks(page, "console"))
            .SelectMany(block => ToolCall().Matches(block.Replace("\\\n", " ")))
            .Select(match => match.Groups[1].Value.Replace('\'', '"'))
            .ToList();

        Assert.NotEmpty(commands);
        Assert.Empty(commands.SelectMany(command =>
            root.Parse([.. CommandLineParser.SplitCommandLine(command)]).Errors.Select(error => $"{command}: {error.Message}")));
    }

    [Fact]
    public void TheManifests_Load() => Assert.All(Pages.SelectMany(page => Blocks(page, "yaml")), block =>
        Assert.NotEmpty(Manifest.Load(_sandbox.Folder.Write("example.yaml", block), Families.Settings, [], Repository.File("pipelines")).Points));

    [Fact]
    public void EveryLink_LeadsToAFile_AndTheReadmeListsEveryPage()
    {
        var links = Pages.ToDictionary(page => page, page => LocalLink().Matches(Read(page)).Select(match => match.Groups[1].Value).ToList());

        Assert.Empty(links.SelectMany(page => page.Value
            .Where(link => !Path.Exists(Repository.File(Path.Combine(Path.GetDirectoryName(page.Key)!, link))))
            .Select(link => $"{page.Key}: {link}")));
        Assert.Equal(["README.md"], Pages.Except(links["README.md"]));
    }

    [Fact]
    public void ThePublishedSchema_IsCurrent() =>
        Assert.True(Read("pipelines/schema.json") == _sandbox.Succeed("schema").Output, "pipelines/schema.json is out of date. Run 'make schema'.");

    [Fact]
    public void EveryCommandAndOption_HasHelp()
    {
        Assert.Empty(Symbols(Commands.Root()).Where(symbol => !symbol.Hidden && string.IsNullOrEmpty(symbol.Description)).Select(symbol => symbol.Name));

        static IEnumerable<Symbol> Symbols(Command command) => [command, .. command.Options, .. command.Subcommands.SelectMany(Symbols)];
    }

    [Theory]
    [InlineData("bci-pipeline artif", "artifacts")]
    [InlineData("bci-pipeline run demo --executor s", "slurm")]
    public void TheShell_Completes(string line, string expected)
    {
        _sandbox.Environment["COMP_LINE"] = line;

        var result = _sandbox.Shell("""
            source <(bci-pipeline completion bash)
            COMP_WORDS=($COMP_LINE) COMP_POINT=${#COMP_LINE}
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _bci_pipeline
            echo -n "${COMPREPLY[*]}"
            """);

        Assert.Equal(expected, result.Output);
    }

    private static string Read(string page) => File.ReadAllText(Repository.File(page));

    private static IEnumerable<string> Blocks(string page, string language) =>
        FencedBlock().Matches(Read(page)).Where(match => match.Groups[1].Value == language).Select(match => match.Groups[2].Value);

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"^(?:\$ )?(?:\w+=\S+ )*(?:\./)?bci-pipeline ([^\n#|>]*)", RegexOptions.Multiline)]
    private static partial Regex ToolCall();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex LocalLink();
}
