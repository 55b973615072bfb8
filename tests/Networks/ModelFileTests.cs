using System.IO.Hashing;
using BciPipeline.Common;
using BciPipeline.Networks.Files;

namespace BciPipeline.Networks.Tests;

public sealed class ModelFileTests
{
    private static readonly byte[] Sound = ModelFile.ToBytes(Examples.Perturbed(new("EEGNet", 2, 32, 16, 2)));

    public static TheoryData<string> Names => Examples.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void ASavedNetwork_LoadsUnchanged(string name)
    {
        using var folder = new TemporaryFolder();
        var network = Examples.Perturbed(Examples.Designs[name]);
        ModelFile.Save(network, folder["network.bin"]);
        Examples.AssertSame(network, ModelFile.Load(folder["network.bin"]));
    }

    [Fact]
    public void AnyChangedByte_AndAnyCut_IsRefused()
    {
        for (var i = 0; i < Sound.Length; i += i < 64 || i > Sound.Length - 16 ? 1 : 7)
        {
            Assert.StartsWith("model.bin is ", Refusal([.. Sound[..i], (byte)(Sound[i] ^ 4), .. Sound[(i + 1)..]]));
            Assert.StartsWith("model.bin is ", Refusal(Sound[..i]));
        }
    }

    [Fact]
    public void ASoundFileWithOtherContent_IsRefusedForWhatItIs()
    {
        byte[] Sealed(int version, byte[] content) =>
            new SealedFormat("", "BCINETWK", version).Seal(writer => writer.Write(content));
        Assert.Equal(Sound, Sealed(1, Sound[12..^8]));
        Assert.Contains("of format 2", Refusal(Sealed(2, Sound[12..^8])));
        Assert.Contains("ends early", Refusal(Sealed(1, Sound[12..^12])));
        Assert.Contains("do not fit", Refusal(Sealed(1, Sound[12..^4])));
        Assert.StartsWith("model.bin holds a network that", Refusal(Sealed(1, [6, .. "FBCNet"u8, .. Sound[19..^8]])));
        Assert.Contains("is not a network file", Refusal([.. "name: demo"u8]));
    }

    [Fact]
    public void FormatOne_IsLaidOutAsDocumented()
    {
        var values = Examples.Noise(2377 + (40 * 3) + (2 * (40 + 40 + 16 + 16)));
        byte[] content =
        [
            .. "BCINETWK"u8, 1, 0, 0, 0, 7, .. "BaseNet"u8,
            3, 0, 0, 0, 0xC0, 3, 0, 0, .. BitConverter.GetBytes(256.0), 2, 0, 0, 0,
            .. BitConverter.GetBytes(1.0), .. BitConverter.GetBytes(16.0),
            .. values.SelectMany(BitConverter.GetBytes),
        ];
        byte[] file = [.. content, .. BitConverter.GetBytes(XxHash3.HashToUInt64(content))];
        var network = ModelFile.FromBytes(file, "model.bin");
        Assert.Equal(new("BaseNet", Channels: 3, Samples: 960, Rate: 256, Classes: 2, new(1, 16)), network.Design);
        Assert.Equal(values, network.Weights.Concat(network.Statistics));
        Assert.Equal(file, ModelFile.ToBytes(network));
    }

    [Fact]
    public void AMissingFile_IsNamed()
    {
        using var folder = new TemporaryFolder();
        Assert.StartsWith(folder["none"], Assert.Throws<InputException>(() => ModelFile.Load(folder["none"])).Message);
    }

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<InputException>(() => ModelFile.FromBytes(bytes, "model.bin")).Message;
}
