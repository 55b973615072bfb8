using BciPipeline.Common;
using BciPipeline.Engine.Manifests;

namespace BciPipeline.Stages.Ingest;

/// <summary>Tables that lie in a dataset's folder beside its recordings.</summary>
internal static class SideTables
{
    /// <exception cref="SubjectException">The file that <paramref name="pattern"/> names for this run is missing.</exception>
    public static string Locate(Cohort cohort, Subject subject, Run run, Setting<string> pattern, Settings settings)
    {
        var name =
            settings.Get(pattern).Replace("{subject}", subject.Name).Replace("{session}", run.Session).Replace("{run}", run.Name);
        var path = Path.Combine(cohort.Path, name);
        return File.Exists(path)
            ? path
            : throw new SubjectException(subject.Name, $"{path}: there is no such table. Add it, or change {pattern}.");
    }
}
