using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;

namespace BciPipeline.Engine.Slurm;

/// <param name="Id">As Slurm names it: the job, an underscore and the index.</param>
internal sealed record SubmittedTask(string Id, SlurmTask Files, IReadOnlyList<Unit> Units);

/// <summary>Writes the scripts of one attempt, and submits them as job arrays that wait for the wave before.</summary>
internal sealed class Submission(string folder, string jobName, IReadOnlyList<string> worker, Settings settings)
{
    public List<SubmittedTask> Submit(IReadOnlyList<Unit> units, int maximumArraySize)
    {
        List<SubmittedTask> submitted = [];
        List<string> earlier = [];
        foreach (var (wave, tasks) in Waves.Of(units, settings.Get(SlurmSettings.Batch)).Index())
        {
            List<string> jobs = [];
            foreach (var (part, array) in tasks.Chunk(maximumArraySize).Index())
            {
                var stem = Path.Combine(folder, $"wave{wave + 1}.{part + 1}-");
                var files = array.Select((_, index) => new SlurmTask($"{stem}{index}")).ToList();
                foreach (var (task, own) in files.Zip(array))
                {
                    task.Assign(own);
                }

                jobs.Add(SubmitArray(stem, array.Length, earlier));
                submitted.AddRange(array.Select((own, index) => new SubmittedTask($"{jobs[^1]}_{index}", files[index], own)));
            }

            earlier = jobs;
        }

        return submitted;
    }

    private static string Quote(string text) => $"'{text.Replace("'", @"'\''")}'";

    private string SubmitArray(string stem, int count, List<string> earlier)
    {
        // sbatch reads no directive after the first command, so a path that holds a line "#SBATCH" stays text too.
        File.WriteAllText($"{stem}job.sh", $"""
            #!/bin/sh
            set -e
            task={Quote(stem)}"$SLURM_ARRAY_TASK_ID"
            : >"$task.started"
            exec >>"$task.log" 2>&1
            cd {Quote(Environment.CurrentDirectory)}
            exec {string.Join(' ', worker.Select(Quote))} --task "$task"

            """);

        // Slurm adds its own words, such as a time limit, to the log; but it cannot be told a path with a backslash.
        var log = stem.Contains('\\') ? "/dev/null" : $"{stem.Replace("%", "%%")}%a.log";

        // Not afterok: the next wave does what it can, and never hangs in the queue behind a lost task.
        string[] after = earlier.Count == 0 ? [] : [$"--dependency=afterany:{string.Join(':', earlier)}"];
        return SlurmClient.Submit(
        [
            $"--job-name={jobName}", $"--array=0-{count - 1}", $"--output={log}", "--open-mode=append", "--chdir=/", "--export=ALL",
            .. after, .. SlurmSettings.SbatchOptions(settings),
        ],
        $"{stem}job.sh");
    }
}
