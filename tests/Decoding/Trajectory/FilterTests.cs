using System.Diagnostics;
using BciPipeline.Decoding.Trajectory;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Numerics.Statistics;
using static BciPipeline.Decoding.Tests.Trajectory.Pursuits;

namespace BciPipeline.Decoding.Tests.Trajectory;

public sealed class FilterTests
{
    private readonly List<TrainingTrial> _training = Trials(12, strength: 0.3);
    private readonly TrainingTrial _test = Trials(1, strength: 0.3, seed: 1)[0];

    [Fact]
    public void Decoder_EqualsATextbookUnscentedFilter_FittedOnAllLatentScores()
    {
        var scatter = Set(_training).Whole();
        var pls = PlsAlgorithm.Kernel.Fit(scatter, 9);
        var expected = Python.Evaluate<double[]>("""
            import numpy as np
            X, Z, R, test = (np.array(data[key]) for key in ("x", "z", "weights", "test"))
            before, after = Z[:, :-1, :4].reshape(-1, 4), Z[:, 1:, :4].reshape(-1, 4)
            X, Z = X.reshape(-1, 15), Z.reshape(-1, 6)
            def regress(a, b):
                fit = np.linalg.lstsq(a, b, rcond=None)[0]
                return fit.T, (b - a @ fit).T @ (b - a @ fit) / len(a)
            ext = lambda z: np.r_[z, np.hypot(z[0], z[2]), np.hypot(z[1], z[3])]
            (F, Q), (H, noise) = regress(before, after), regress(Z - Z.mean(0), (X - X.mean(0)) @ R.T)
            z, P, result = Z.mean(0)[:4], np.cov(Z[:, :4].T, bias=True), []
            weights = np.diag([2] + [1 / 8] * 8)
            for e in (test - X.mean(0)) @ R.T:
                z, P = F @ z, F @ P @ F.T + Q
                spread = np.vstack([np.zeros(4), 2 * np.linalg.cholesky(P).T, -2 * np.linalg.cholesky(P).T])
                seen = np.array([H @ (ext(z + step) - Z.mean(0)) for step in spread])
                off = seen - seen[1:].mean(0)
                Pe = off.T @ weights @ off + noise
                gain = spread.T @ weights @ off @ np.linalg.inv(Pe)
                z, P = z + gain @ (e - seen[1:].mean(0)), P - gain @ Pe @ gain.T
                result.extend(ext(z))
            """, new
        {
            x = _training.Select(trial => Rows(Features(trial))),
            z = _training.Select(trial => Rows(trial.Kinematics)),
            weights = Rows(pls.Weights),
            test = Rows(Features(_test)),
        });

        AssertClose(
            new(Samples, 6, expected), new DecoderBank<double>([TrajectoryDecoder.Filtered(scatter, pls)]).Decode(_test.Features),
            1e-5);
    }

    [Fact]
    public void Filter_EqualsAPlainKalmanFilter_WhenTheMeasurementIsLinear()
    {
        var random = new Numerics.RandomStream(0, "linear");
        var (h, measurements) = (Normal(random, 7, 4), Normal(random, 40, 7));
        var extended = h * Matrix.Identity(6).Block(0, 0, 4, 6);
        var model = Decoder(6).Filter! with { Mean = new double[6], Information = extended.Gram() };

        var estimates = new DecoderBank<double>([new(extended.Transposed(), new double[6], model)]).Decode(new(measurements, 1));

        var (z, p) = (new Matrix(4, 1), model.StartRoot.TimesTranspose(model.StartRoot));
        for (var t = 0; t < measurements.Rows; t++)
        {
            (z, p) = (model.Transition * z, model.Transition.Congruence(p) + model.NoiseRoot.TimesTranspose(model.NoiseRoot));
            var gain = Cholesky.Of(h.Congruence(p) + Matrix.Identity(7)).Solve(h * p).Transposed();
            (z, p) = (z + (gain * (measurements.Block(t, 0, 1, 7).Transposed() - (h * z))), p - (gain * h * p));
            AssertClose(z.Transposed(), estimates.Block(t, 0, 1, 4), 1e-10);
        }
    }

    [Fact]
    public void Bank_GivesEachDecoderWhatItGivesAlone_AndScoresIt()
    {
        var decoders = Enumerable.Range(1, 11).Select(Decoder).ToList();
        var (bank, agreement) = (new DecoderBank<double>(decoders), new Agreement());
        agreement.Add(bank.DecodeAll(_test.Features), _test.Kinematics);

        foreach (var (index, decoder) in decoders.Index())
        {
            var alone = new DecoderBank<double>([decoder]).Decode(_test.Features);
            var (speed, truth) = (alone.Column(5), _test.Kinematics.Column(5));
            var ratio = truth.Sum(value => Math.Pow(value - truth.Average(), 2))
                / truth.Zip(speed).Sum(pair => Math.Pow(pair.First - pair.Second, 2));
            Assert.Equal(alone.Values, bank.Decode(_test.Features, index).Values);
            Assert.Equal(Correlation.Pearson(speed, truth), agreement.Correlation(5, index), 1e-10);
            Assert.Equal(10 * Math.Log10(ratio), agreement.SignalToNoise(5, index), 1e-10);
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e3)]
    public void Bank_OfFloats_FollowsThatOfDoubles_InAnyUnit(double unit)
    {
        var scatter = Set(_training.Select(trial => trial with { Kinematics = unit * trial.Kinematics })).Whole();
        var decoders = Enumerable.Range(0, 20)
            .Select(i => TrajectoryDecoder.Filtered(scatter, PlsAlgorithm.Kernel.Fit(scatter, 1 + (i % 15)))).ToList();
        var (doubles, floats) = (new DecoderBank<double>(decoders), new DecoderBank<float>(decoders));

        Assert.All(Enumerable.Range(0, 20), decoder =>
            AssertClose(doubles.Decode(_test.Features, decoder), floats.Decode(_test.Features, decoder), 1e-3));
    }

    [Fact]
    public void Bank_PassesItsTests_WithoutVectorInstructions()
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [typeof(FilterTests).Assembly.Location, "-method", "*.FilterTests.Filter_*", "-method", "*.Bank_OfFloats_*"]);
        start.Environment["DOTNET_EnableHWIntrinsic"] = "0";

        Assert.Contains("Total: 5, Errors: 0, Failed: 0", ChildProcess.Run(start).Output);
    }

    [Fact]
    public void Filter_RecoversAndCounts_AndNeverLooksAhead()
    {
        var bank = new DecoderBank<double>([Decoder(6)]);
        var clean = bank.Decode(_test.Features);
        Assert.Equal(0, bank.Recoveries(0));

        var glitched = _test.Features.Signals.Clone();
        glitched[30 + Lags - 1, 0] = double.PositiveInfinity;
        var estimates = bank.Decode(new(glitched, Lags));

        Assert.Equal(Lags, bank.Recoveries(0));
        Assert.Equal(clean.Values[..(30 * 6)], estimates.Values[..(30 * 6)]);
        Assert.All(estimates.Values, value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void Filter_Recovers_WhenItsCovarianceCollapses()
    {
        var decoder = Decoder(6);
        var bank = new DecoderBank<double>(
            [decoder with { Filter = decoder.Filter! with { Transition = new(4, 4), NoiseRoot = new(4, 4) } }, decoder]);

        bank.Decode(_test.Features);

        Assert.Equal((Samples, 0), (bank.Recoveries(0), bank.Recoveries(1)));
    }

    [Fact]
    public void Decoder_Works_WhenTheTargetMovesAlongOneAxis()
    {
        var trials = _training.ConvertAll(
            trial => trial with { Kinematics = Kinematics.FromPositions(trial.Kinematics.Column(0), new double[Samples], 5) });
        var (scatter, agreement) = (Set(trials).Whole(), new Agreement());

        var bank = new DecoderBank<double>([TrajectoryDecoder.Filtered(scatter, PlsAlgorithm.Kernel.Fit(scatter, 8))]);
        trials.ForEach(trial => agreement.Add(bank.Decode(trial.Features), trial.Kinematics));

        Assert.InRange(agreement.Correlation(0), 0.5, 1);
        Assert.Equal((double.NaN, 0), (agreement.Correlation(2), bank.Recoveries(0)));
    }

    [Fact]
    public void Track_BridgesShortGaps_AndRefusesLongOnes()
    {
        double[] times = [.. Enumerable.Range(0, 300).Select(i => i / 60.0)];
        var track =
            new Track(times, [.. times.Select(t => t is (> 1 and < 1.15) or (> 3 and < 3.5) ? double.NaN : 2 * t)], times);

        Assert.False(track.Sample(0, 20, 10)!.Value.IsBridged);
        var (x, _, isBridged) = track.Sample(0.5, 20, 20)!.Value;
        Assert.True(isBridged);
        Assert.Equal(2 * 1.1, x[12], 1e-12);
        Assert.Null(track.Sample(2.5, 20, 20));
        Assert.Null(track.Sample(4.5, 20, 20));
    }

    private TrajectoryDecoder Decoder(int components)
    {
        var scatter = Set(_training).Whole();
        return TrajectoryDecoder.Filtered(scatter, PlsAlgorithm.Kernel.Fit(scatter, components));
    }
}
