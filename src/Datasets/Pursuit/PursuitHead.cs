using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Datasets.Pursuit;

/// <summary>How sources reach the channels in one session. Each matrix is sources × channels, the EEG before the EOG.</summary>
/// <param name="Electrodes">Those of the EEG, in millimetres.</param>
/// <param name="Task">A source for each of the six kinematics, with a root mean square of about 1 over the channels.</param>
/// <param name="Background">Mixes independent noises of unit variance, one for each channel.</param>
/// <param name="Eyes">Horizontal gaze, vertical gaze and the lids, each for 1 µV of its bipolar EOG.</param>
public sealed record PursuitHead(
    IReadOnlyList<(double X, double Y, double Z)> Electrodes, Matrix Task, Matrix Background, Matrix Eyes)
{
    /// <summary>The cap of Pulferer et al. (2022).</summary>
    public static IReadOnlyList<string> Eeg { get; } =
    [
        .. "AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8".Split(' '),
        .. "T7 C5 C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8".Split(' '),
        .. "P7 P5 P3 P1 Pz P2 P4 P6 P8 PO7 PO3 POz PO4 PO8 O1 Oz O2 PPO1h PPO2h".Split(' '),
    ];

    public static IReadOnlyList<string> Eog { get; } = ["EOG-left", "EOG-right", "EOG-above", "EOG-below"];
}
