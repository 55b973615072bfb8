using System.Text;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Evaluate.Csv;
using BciPipeline.Stages.Replay;

namespace BciPipeline.Stages.Evaluate.Trajectory;

/// <summary>Every scored sample of a trajectory study, with its true and its decoded kinematics.</summary>
public static class TrajectoriesCsv
{
    public static bool HasRows(IEnumerable<Outcome> outcomes) => outcomes.Any(outcome => outcome.Courses.Count > 0);

    public static void Write(Stream stream, IEnumerable<Outcome> outcomes, Results results)
    {
        var blocks = outcomes.SelectMany(outcome => outcome.Courses).SelectMany(course => course.Blocks.Select(block => (
            Cells: new[] { course.Method.Name, course.Method.AccessName, course.Subject, block.Test.Session, block.Test.Name },
            Block: block))).ToList();
        blocks.Sort((x, y) => CsvText.Compare(x.Cells, y.Cells));

        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        var kinematics = Kinematics.Names.Concat(Kinematics.Names.Select(name => $"decoded_{name}"));
        text.Write($"method,access,subject,session,block,trial,sample,{string.Join(',', kinematics)}\n");
        foreach (var (cells, block) in blocks)
        {
            // Read past the results' cache, which would come to hold every estimate of the study.
            var (start, decoded) = (CsvText.Cells(cells), DecodedBlock.Read(results.ArtifactOf(block.Decoded)));
            foreach (var (trial, truth) in results.Read(block.Test.Kinematics).Known)
            {
                WriteTrial(text, $"{start}{trial},", truth, decoded.Trials[trial]);
            }
        }
    }

    private static void WriteTrial(StreamWriter text, string start, Matrix truth, Matrix decoded)
    {
        var row = new StringBuilder();
        for (var sample = 0; sample < truth.Rows; sample++)
        {
            row.Clear().Append(start).Append(sample);
            for (var column = 0; column < 2 * Kinematics.Count; column++)
            {
                row.Append(',').Append((float)(column < Kinematics.Count ? truth : decoded)[sample, column % Kinematics.Count]);
            }

            text.Write(row.Append('\n'));
        }
    }
}
