using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Stages.Evaluate;
using BciPipeline.Stages.Ingest;

namespace BciPipeline.Stages.Studies;

/// <summary>Methods that pass through the stages in the same way.</summary>
public interface IMethodFamily
{
    /// <summary>The key that picks this family for a point of the grid.</summary>
    Setting Selector { get; }

    /// <summary>Every key that its methods may read, those shared with other families too.</summary>
    IEnumerable<Setting> Settings { get; }

    /// <summary>The parts that its methods are made of, for <c>list</c>.</summary>
    IEnumerable<MethodPart> Parts { get; }

    /// <summary>Names the method at a point and narrows the settings to those it reads. Refuses a method that cannot exist.</summary>
    /// <returns>Null for a point that rightly has no result, which is left out.</returns>
    Method? Define(Settings point);

    /// <summary>The cohort of a study that needs no files, as its methods simulate the signal; null for any other.</summary>
    Cohort? OwnCohort(WorkGraph graph, Settings settings) => null;

    /// <summary>Checks the methods against the data, and adds their units to the plan's graph.</summary>
    Findings Plan(StudyPlan plan, IReadOnlyList<Method> methods);
}

/// <summary>A value that a key takes to choose a method, or a part of one.</summary>
public sealed record MethodPart(Setting Setting, string Name, string Summary, string Citation);
