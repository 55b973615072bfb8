using BciPipeline.Common;
using BciPipeline.Formats.Npy;

namespace BciPipeline.Formats.Tests.Npy;

public sealed class NpyFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void NumPy_ReadsWhatIsWritten_AndTheOtherWayRound()
    {
        NpyFile.Write<float>(_folder["ours.npy"], [1, 2, 3, 4, 5, 6.5f], 2, 3);
        NpyFile.Write<int>(_folder["empty.npy"], []);

        var seen = Python.Evaluate<double[][]>(
            """
            import numpy as np
            np.save(data + "/theirs.npy", np.arange(24, dtype="<i4").reshape(2, 3, 4))
            assert np.load(data + "/empty.npy").shape == (0,)
            result = np.load(data + "/ours.npy")
            """,
            _folder.Path);

        Assert.Equal([[1, 2, 3], [4, 5, 6.5]], seen);
        var (values, shape) = NpyFile.Read<int>(_folder["theirs.npy"]);
        Assert.Equal(Enumerable.Range(0, 24), values);
        Assert.Equal([2, 3, 4], shape);
    }

    [Fact]
    public void AFileCutAnywhere_IsRefused()
    {
        NpyFile.Write<double>(_folder["whole.npy"], [1, 2, 3]);
        var bytes = File.ReadAllBytes(_folder["whole.npy"]);
        for (var length = 0; length < bytes.Length; length++)
        {
            File.WriteAllBytes(_folder["cut.npy"], bytes[..length]);
            Assert.Contains("cut.npy", Assert.Throws<InputException>(() => NpyFile.Read<double>(_folder["cut.npy"])).Message);
        }
    }
}
