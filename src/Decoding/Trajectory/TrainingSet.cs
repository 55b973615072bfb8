namespace BciPipeline.Decoding.Trajectory;

/// <summary>Training data as the cross-products of each fold. Whole trials are dealt to the folds in turn.</summary>
public sealed class TrainingSet(int signals, int lags, int folds)
{
    private readonly List<CrossProducts> _folds = [];

    public int Trials { get; private set; }

    /// <summary>Weights what the set holds by <paramref name="forgetting"/>, then adds the batch. It keeps no trial.</summary>
    public void Add(IEnumerable<TrainingTrial> batch, double forgetting = 1)
    {
        _folds.ForEach(fold => fold.Scale(forgetting));
        foreach (var trial in batch)
        {
            if (_folds.Count < folds)
            {
                _folds.Add(new(signals, lags));
            }

            _folds[Trials++ % folds].Add(trial);
        }
    }

    public Scatter Whole() => Sum().Centre();

    /// <summary>
    /// For 1, 2, … <paramref name="most"/> components, Pearson's r of the regression on held-out trials, averaged over the
    /// folds and the linear kinematics. Needs two trials at least.
    /// </summary>
    public double[] CrossValidate(PlsAlgorithm algorithm, int most, CancellationToken cancellation = default)
    {
        var (curve, rest) = (new double[Math.Min(most, signals * lags)], Sum());
        Scatter? scatter = null;
        foreach (var fold in _folds)
        {
            cancellation.ThrowIfCancellationRequested();
            rest.AddScaled(-1, fold);
            var model = algorithm.Fit(scatter = rest.Centre(scatter), curve.Length);
            AddCorrelations(model, fold.Centre(scatter), 1.0 / _folds.Count / Kinematics.Linear, curve);
            rest.AddScaled(1, fold);
        }

        return curve;
    }

    /// <summary>
    /// The prediction is Σ qₐ·tₐ, so its variance and its covariance with the truth grow by a term a component.
    /// </summary>
    private static void AddCorrelations(PlsModel model, Scatter test, double weight, double[] curve)
    {
        var (q, scores, withTruth) = (model.Loadings, model.Weights.Congruence(test.XX), model.Weights.TimesTranspose(test.ZX));
        for (var k = 0; k < Kinematics.Linear; k++)
        {
            double covariance = 0, variance = 0;
            for (var a = 0; a < curve.Length; a++)
            {
                for (var b = 0; a < model.Components && b <= a; b++)
                {
                    variance += (b == a ? 1 : 2) * q[a, k] * q[b, k] * scores[a, b];
                }

                covariance += a < model.Components ? q[a, k] * withTruth[a, k] : 0;
                curve[a] += variance * test.ZZ[k, k] > 0 ? weight * covariance / Math.Sqrt(variance * test.ZZ[k, k]) : 0;
            }
        }
    }

    private CrossProducts Sum()
    {
        var sum = new CrossProducts(signals, lags);
        _folds.ForEach(fold => sum.AddScaled(1, fold));
        return sum;
    }
}
