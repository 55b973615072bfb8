using BciPipeline.Engine.Work;
using BciPipeline.Reports.Documents;
using BciPipeline.Stages.Adapt;
using BciPipeline.Stages.Preprocess;
using BciPipeline.Stages.Studies;

namespace BciPipeline.Stages.Evaluate;

/// <summary>What a family of methods has planned for evaluation.</summary>
/// <param name="Sections">
/// The family's own parts of the report. This runs on every rerun, so let a unit of kind <see cref="SavedSections.Kind"/>
/// draw whatever is slow. With --keep-going, units of a failed subject have no result.
/// </param>
public sealed record Findings(IReadOnlyList<Outcome> Outcomes, Func<Results, IEnumerable<Section>>? Sections = null)
{
    /// <summary>Every metric in the outcomes' scores. The first ranks the methods, the highest value first.</summary>
    public IReadOnlyList<string> Metrics { get; init; } = ClassificationScoring.Metrics;
}

/// <summary>Scores of one subject, who may have several outcomes, and what goes with them into files and tracking.</summary>
public sealed record Outcome(string Subject, Unit<Scores> Scores)
{
    /// <summary>The rows of predictions.csv.</summary>
    public FoldPredictions? Predictions { get; init; }

    /// <summary>The rows of trajectories.csv.</summary>
    internal IReadOnlyList<Trajectory.Course> Courses { get; init; } = [];

    /// <summary>The rows of timings.csv. Rows of one method, subject and metric are added up.</summary>
    public Func<Results, IEnumerable<Timing>>? Timings { get; init; }

    public Func<Results, IEnumerable<Curve>>? Curves { get; init; }

    public Func<Results, IEnumerable<ModelFile>>? Models { get; init; }
}

/// <param name="Variant">Which of the unit's prediction sets are this method's.</param>
public sealed record MethodPredictions(Method Method, Unit<Predictions> Predictions, string Variant);

public sealed record FoldPredictions(string Session, Unit<Labels> Labels, IReadOnlyList<MethodPredictions> Methods)
{
    /// <summary>For each of the subject's trials, its block; null where blocks do not apply.</summary>
    public IReadOnlyList<string>? BlockOfTrial { get; init; }
}

public sealed record Timing(Method Method, string Metric, double Value);

/// <summary>A value for each step from 0, such as the training loss by epoch. Tracking shows it as a stepped metric.</summary>
public sealed record Curve(Method Method, string Name, IReadOnlyList<double> Values);

/// <summary>A file of an artifact that tracking logs as a model. <paramref name="Name"/> tells a method's models apart.</summary>
public sealed record ModelFile(Method Method, string Name, string Path)
{
    /// <summary>The names and shapes of the inputs, which are single-precision; −1 is a size that varies.</summary>
    public IReadOnlyList<(string Name, int[] Shape)> Inputs { get; init; } = [];

    public IReadOnlyList<(string Name, int[] Shape)> Outputs { get; init; } = [];
}
