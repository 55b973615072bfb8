using BciPipeline.Numerics.Signal;

namespace BciPipeline.Numerics.Tests.Signal;

public sealed class FilterOracleTests
{
    private static readonly SignalBlock Input = Signals.Noise(channels: 5, samples: 700, offset: 3);

    /// <summary>Each case is a Python expression over the signal x, and the code that must give the same.</summary>
    private static readonly Dictionary<string, Func<SignalBlock>> Cases = new()
    {
        ["lfilter(firwin(51, [8, 30], pass_zero=False, fs=160), 1, x)"] = () =>
            FirDesign.Hamming(51, new(8, 30), 160).Causal(Input),
        ["lfilter(firwin(40, 30, fs=250), 1, x)"] = () => FirDesign.Hamming(40, PassBand.Below(30), 250).Causal(Input),
        ["lfilter(firwin(33, 4, pass_zero=False, fs=100), 1, x)"] = () =>
            FirDesign.Hamming(33, PassBand.Above(4), 100).Causal(Input),
        ["mne_filter(160, 8, 30)"] = () => FirDesign.Automatic(new(8, 30), 160).ZeroPhase(Input),
        ["mne_filter(512, 5, 35)"] = () => FirDesign.Automatic(new(5, 35), 512).ZeroPhase(Input),
        ["mne_filter(1000, 8, 30)"] = () => FirDesign.Automatic(new(8, 30), 1000).ZeroPhase(Input),
        ["mne_filter(100, None, 45)"] = () => FirDesign.Automatic(PassBand.Below(45), 100).ZeroPhase(Input),
        ["mne_filter(100, 1, None)"] = () => FirDesign.Automatic(PassBand.Above(1), 100).ZeroPhase(Input),
        ["settled(sos(5, [10, 13], 'band', 512))"] = () => IirDesign.Butterworth(5, new(10, 13), 512).Causal(Input),
        ["settled(sos(3, [0.5, 70], 'band', 160))"] = () => IirDesign.Butterworth(3, new(0.5, 70), 160).Causal(Input),
        ["settled(sos(1, 0.18, 'high', 200))"] = () => IirDesign.Butterworth(1, PassBand.Above(0.18), 200).Causal(Input),
        ["settled(sos(2, 1.5, 'low', 100))"] = () => IirDesign.Butterworth(2, PassBand.Below(1.5), 100).Causal(Input),
        ["settled(tf2sos(*iirnotch(50, 30, 250)))"] = () => IirDesign.Notch(50, 250).Causal(Input),
        ["sosfiltfilt(sos(4, [8, 32], 'band', 250), x)"] = () => IirDesign.Butterworth(4, new(8, 32), 250).ZeroPhase(Input),
        ["sosfiltfilt(sos(5, [10, 13], 'band', 512), x)"] = () => IirDesign.Butterworth(5, new(10, 13), 512).ZeroPhase(Input),
        ["sosfiltfilt(sos(5, 20, 'low', 160), x)"] = () => IirDesign.Butterworth(5, PassBand.Below(20), 160).ZeroPhase(Input),
        ["sosfiltfilt(sos(4, 2, 'high', 160), x)"] = () => IirDesign.Butterworth(4, PassBand.Above(2), 160).ZeroPhase(Input),
        ["resample_poly(x, 1, 2, axis=1, padtype='edge')"] = () => new Resampler(512, 256).ApplyZeroPhase(Input),
        ["centred(5, 4)"] = () => new Resampler(128, 160).ApplyZeroPhase(Input),
        ["centred(32, 125)"] = () => new Resampler(1000, 256).ApplyZeroPhase(Input),
        ["delayed(8, 5)"] = () => new Resampler(160, 256).Start(5).Process(Input),
        ["delayed(1, 10)"] = () => new Resampler(100, 10).Start(5).Process(Input),
        ["trailing(sos(5, [16, 24], 'band', 160), 160)"] = () => Trailing(IirDesign.Butterworth(5, new(16, 24), 160), 160),
        ["welch(x[:, 20:180], 160, 'hann', 80, 60)[1][:, 4:16]"] = Welch,
    };

    private static readonly Lazy<Dictionary<string, double[][]>> Expected = new(Evaluate);

    private static Dictionary<string, double[][]> Evaluate() => Python.Evaluate<Dictionary<string, double[][]>>(
        """
        import mne, numpy as np
        from scipy.signal import *
        x = np.array(data["rows"])
        def mne_filter(rate, low, high):
            return mne.filter.filter_data(x, rate, low, high, verbose="error")
        def sos(order, edges, kind, rate):
            return butter(order, edges, kind, fs=rate, output="sos")
        def settled(sections):
            return sosfilt(sections, x, zi=sosfilt_zi(sections)[:, None, :] * x[None, :, :1])[0]
        def low_pass(up, down):
            h = firwin(20 * max(up, down) + 1, 1 / max(up, down), window=("kaiser", 5.0))
            for phase in range(up):
                h[phase::up] /= h[phase::up].sum()
            return h
        def centred(up, down):
            return resample_poly(x, up, down, axis=1, window=low_pass(up, down) / up, padtype="edge")
        def delayed(up, down):
            return upfirdn(low_pass(up, down), x, up, down, mode="edge")[:, :-(-x.shape[1] * up // down)]
        def trailing(sections, window):
            return np.stack([(sosfiltfilt(sections, x[:, :end])[:, -window:] ** 2).mean(1) for end in (660, 680, 700)], 1)
        result = {case: eval(case) for case in data["cases"]}
        """,
        new { Rows = Input.Rows(), Cases = Cases.Keys });

    public static TheoryData<string> Expressions => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Expressions))]
    public void Output_AgreesWithSciPyAndMne(string expression) =>
        Assert.InRange(Signals.LargestDifference(Expected.Value[expression], Cases[expression]()), 0, 1e-5);

    private static SignalBlock Trailing(IirFilter filter, int window)
    {
        var (power, result, powers) = (new TrailingPower(filter, 5, window), new SignalBlock(5, 3), new double[5]);
        power.Add(Input.Slice(0, 640));
        for (var tick = 0; tick < 3; tick++)
        {
            power.Add(Input.Slice(640 + (20 * tick), 20));
            power.Read(powers);
            for (var channel = 0; channel < 5; channel++)
            {
                result[channel][tick] = (float)powers[channel];
            }
        }

        return result;
    }

    private static SignalBlock Welch()
    {
        var periodogram = new Periodogram(80, [.. Enumerable.Range(4, 12).Select(k => 2.0 * k)], 160);
        var densities = new float[60];
        return new([.. Input.Rows().Select(row =>
        {
            periodogram.Compute(row, [20, 40, 60, 80, 100], densities);
            return Enumerable.Range(0, 12).Select(f => densities.Where((_, i) => i % 12 == f).Average()).ToArray();
        })]);
    }
}
