using BciPipeline.Decoding.Classifiers;
using BciPipeline.Numerics.Kernels;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Coadaptive;

/// <summary>Any classifier, refitted on a <see cref="Schedule"/> from what a <see cref="FeedbackAccess"/> shows.</summary>
public sealed class FeedbackDecoder
{
    private readonly Schedule _schedule;
    private readonly IInductiveClassifier _classifier;
    private readonly LabelledFeatures _source;
    private readonly double _step;
    private readonly Queue<LabelledFeatures> _memory = [];
    private readonly List<int> _fits = [];
    private readonly Matrix _centred;
    private IDecisionRule? _rule;
    private double[] _centre;
    private int _seen;
    private bool _isFrozen;

    /// <param name="source">Other subjects' centred vectors. It may have no rows if nothing uses them.</param>
    /// <param name="step">Seconds between vectors.</param>
    public FeedbackDecoder(Schedule schedule, IInductiveClassifier classifier, LabelledFeatures source, double step)
    {
        (_schedule, _classifier, _source, _step) = (schedule, classifier, source, step);
        (_centre, _centred) = (new double[source.Features.Columns], new Matrix(1, source.Features.Columns));
        if (schedule.IsWarm && source.HasBothClasses())
        {
            _rule = classifier.Fit(new LabelledAccess(source, Borrowed(ownTrials: 0)));
        }
    }

    /// <summary>The length of the vectors that it takes.</summary>
    public int Features => _centre.Length;

    /// <summary>Whether it can decide. Until then, feedback has to be sham.</summary>
    public bool IsReady => _rule is not null;

    /// <summary>For each time that it learnt, how many trials had ended.</summary>
    public IReadOnlyList<int> Fits => _fits;

    /// <summary>How often it could not learn, because rejection or missing signal had left a class without vectors.</summary>
    public int FailedFits { get; private set; }

    /// <summary>The log-odds of imagery for the newest vector; NaN if that is missing, and before it is ready.</summary>
    public double Decide(FeedbackAccess access)
    {
        if (double.IsNaN(access.Newest[0]))
        {
            return double.NaN;
        }

        if (_fits.Count == 0)
        {
            // Without labels of its own, a warm decoder centres the user on the mean of the stream so far.
            Vectors.Scale(1 - (1.0 / ++_seen), _centre);
            Vectors.AddScaled(1.0 / _seen, access.Newest, _centre);
        }

        access.Newest.CopyTo(_centred.Values);
        Vectors.AddScaled(-1, _centre, _centred.Values);
        return _rule?.LogOdds(_centred)[0, 0] ?? double.NaN;
    }

    /// <summary>Takes in the trial that has just ended, and learns if that is due.</summary>
    public void Review(FeedbackAccess access)
    {
        if (_isFrozen)
        {
            return;
        }

        var ((vectors, times, label, duration), ended) = (access.Trials[^1], access.Trials.Count);
        var ticks = _schedule.Intervals.Select(times, label, duration, _step);
        _memory.Enqueue(Examples.Of(vectors, ticks.Select(tick => (tick, label))));
        if (_memory.Count > _schedule.Memory && !_schedule.LearnsOnce)
        {
            _memory.Dequeue();
        }

        if (_schedule.IsDue(ended, access.Runs))
        {
            Learn(ended);
        }

        // A decoder that could not be fitted in time keeps trying.
        _isFrozen = _fits.Count > 0 && _schedule.IsOver(access.Runs);
    }

    private void Learn(int ended)
    {
        var own = Examples.Join([.. _memory]).WithoutOutliers(_schedule.OutlierLimit);
        if (!own.HasBothClasses())
        {
            FailedFits++;
            return;
        }

        _centre = own.Centre();
        own = own.Minus(_centre);
        _rule = _classifier.Fit(new LabelledAccess(_source, _schedule.IsWarm ? Examples.Join([own, Borrowed(ended)]) : own));
        _fits.Add(ended);
    }

    /// <summary>As many of the source's vectors as the trials that they still stand in for would give.</summary>
    private LabelledFeatures Borrowed(int ownTrials)
    {
        var (start, end) = _schedule.Intervals.Imagery;
        var perTrial = 1 + (int)((end - start - _schedule.Intervals.Window) / _step);
        return _source.Thinned(Math.Max(0, _schedule.WarmTrials - ownTrials) * perTrial);
    }
}
