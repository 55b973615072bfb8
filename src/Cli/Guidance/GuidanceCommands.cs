using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using BciPipeline.Common;
using BciPipeline.Engine.Manifests;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Cli.Guidance;

/// <summary>The commands that tell people, editors and shells what can be asked for.</summary>
internal static class GuidanceCommands
{
    // The tool itself answers, through System.CommandLine's [suggest] directive; where it has nothing, files are offered.
    private const string BashCompletion = """
        _bci_pipeline() {
          local line="${COMP_LINE:0:COMP_POINT}" word="${COMP_WORDS[COMP_CWORD]}" IFS=$'\n'
          line="${line#* }"
          COMPREPLY=($(compgen -W "$("${COMP_WORDS[0]}" "[suggest:${#line}]" "$line" 2>/dev/null)" -- "$word"))
        }
        complete -o default -F _bci_pipeline bci-pipeline ./bci-pipeline
        """;

    private const string ZshCompletion = $"autoload -U +X bashcompinit && bashcompinit\n{BashCompletion}";

    private const string FishCompletion = """
        function __bci_pipeline
          set -l line (string replace -r '^\S+\s*' '' -- (commandline -cp))
          bci-pipeline "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null
        end
        complete -c bci-pipeline -a '(__bci_pipeline)'
        """;

    public static IEnumerable<Command> All() => [List(), Schema(), Completion()];

    private static Command List()
    {
        var topic = new Argument<string>("TOPIC") { Arity = ArgumentArity.ZeroOrOne, Description = "By default, all of them." }
            .AcceptOnlyFromAmong([.. Listings.Topics]);
        var command = new Command("list", "List the studies, methods, datasets and settings with their defaults.") { topic, CommonOptions.Json };
        command.SetAction(parsed => Listings.Print(parsed.GetValue(topic) is { } one ? [one] : Listings.Topics, parsed.GetValue(CommonOptions.Json)));
        return command;
    }

    private static Command Schema()
    {
        var command = new Command("schema", "Print the JSON Schema by which editors complete manifests.");
        command.SetAction(_ => Console.WriteLine(ManifestSchema.For(Families.Settings).ToJsonString(
            new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })));
        return command;
    }

    private static Command Completion()
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell to complete in." }.AcceptOnlyFromAmong("bash", "zsh", "fish");
        var command = new Command("completion", $"Print a completion script, as for: source <({Tool.Name} completion bash)") { shell };
        command.SetAction(parsed => Console.WriteLine(parsed.GetRequiredValue(shell) switch
        {
            "bash" => BashCompletion,
            "zsh" => ZshCompletion,
            _ => FishCompletion,
        }));
        return command;
    }
}
