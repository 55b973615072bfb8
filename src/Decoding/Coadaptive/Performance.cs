namespace BciPipeline.Decoding.Coadaptive;

/// <summary>
/// How well a decoder did on some trials, with their ticks pooled. Imagery is decided above a probability of 0.5.
/// </summary>
/// <param name="TrialAccuracy">Of each trial's majority vote; a tie is rest.</param>
/// <param name="Hits">The share of imagery trials that the vote found.</param>
/// <param name="Trials">Those in which the decoder decided anything; the others do not count.</param>
public sealed record Performance(double SampleAccuracy, double TrialAccuracy, double Hits, int Trials, int ImageryTrials)
{
    public static Performance Of(Timeline timeline, int[] labels, float[] logOdds, IEnumerable<int> trials)
    {
        int ticks = 0, rightTicks = 0, count = 0, right = 0, imagery = 0, found = 0;
        foreach (var index in trials)
        {
            var (trial, isImagery) = (timeline.Trials[index], labels[index] == Tasks.Imagery);
            var (decided, votes) = (0, 0);
            foreach (var odds in logOdds.AsSpan(trial.FirstTick, trial.TickEnds.Length))
            {
                (decided, votes) = (decided + (float.IsNaN(odds) ? 0 : 1), votes + (odds > 0 ? 1 : 0));
            }

            if (decided > 0)
            {
                var score = (2 * votes > decided) == isImagery ? 1 : 0;
                (ticks, rightTicks) = (ticks + decided, rightTicks + (isImagery ? votes : decided - votes));
                (count, right) = (count + 1, right + score);
                (imagery, found) = isImagery ? (imagery + 1, found + score) : (imagery, found);
            }
        }

        return new((double)rightTicks / ticks, (double)right / count, (double)found / imagery, count, imagery);
    }
}
