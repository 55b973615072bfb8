using System.IO.Compression;
using BciPipeline.Common;
using BciPipeline.Formats.Arrays;
using BciPipeline.Formats.Edf;
using BciPipeline.Formats.Gdf;
using BciPipeline.Formats.Inspection;
using BciPipeline.Formats.Mat;
using BciPipeline.Formats.Npy;
using BciPipeline.Formats.Tables;
using PureHDF;

namespace BciPipeline.Formats.Tests;

public sealed class DamagedFileTests : IDisposable
{
    // For a longer hunt, set MUTATIONS.
    private static readonly int Mutations = int.Parse(Environment.GetEnvironmentVariable("MUTATIONS") ?? "400");

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("edf")]
    [InlineData("bdf")]
    [InlineData("gdf1")]
    [InlineData("gdf2")]
    [InlineData("brainvision")]
    [InlineData("mat4")]
    [InlineData("mat5")]
    [InlineData("mat7")]
    [InlineData("mat73")]
    [InlineData("eeglab")]
    [InlineData("npy")]
    [InlineData("npz")]
    [InlineData("table")]
    public void MutatedFile_GivesAResultOrAFormatError(string format)
    {
        var (original, random, refused) = (Sample(format), new Random(Seed: 1), 0);
        Action<string> read = format == "table" ? path => Table.Read(path, "onset").Numbers("onset") : ReadWhole;
        read(_folder.Save(original));
        for (var round = 0; round < Mutations; round++)
        {
            var path = _folder.Save(Mutate(original, random));
            var allocated = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => read(path));
            Assert.True(error is null or InputException, $"Mutation {round}: {error}");

            // PureHDF reserves the length of a damaged name before it finds that the file is shorter.
            var isModest = GC.GetAllocatedBytesForCurrentThread() - allocated < 64 << 20 || format == "mat73";
            Assert.True(isModest, $"Mutation {round} allocated too much. {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Mutations - 1);
    }

    [Fact]
    public void CompressedVariable_WithAWrongByte_IsNeverReadAsNumbers()
    {
        var bytes = Mat([("x", NumberArray.Of(Fixtures.Interleaved))]);
        for (var position = 140; position < bytes.Length; position += 37)
        {
            var path = _folder.Save(bytes.With(position, $"{(char)(bytes[position] ^ 0x10)}"));
            Assert.Throws<FileFormatException>(() => ReadWhole(path));
        }
    }

    [Fact]
    public void Limits_AreRefusedByName()
    {
        var nested = Enumerable.Range(0, Limits.Nesting + 1)
            .Aggregate((ArrayValue)NumberArray.Of(1), (inner, _) => new CellArray([inner]));
        AssertRefused(Mat([("deep", nested)]), "levels of cells and structs");
        AssertRefused(Mat([("wide", new CellArray([100_000, 100_000], []))]), "cells, fields and variables");
        AssertRefused(Sample("edf").With(252, "9999"), "9,999 channels");
        AssertRefused(Sample("gdf2").With(1024 + 1200 + 1, "ÿÿÿ"), "16,777,215 events");

        var bomb = Fixtures.Bytes(stream =>
        {
            using var packed = new ZLibStream(stream, CompressionLevel.Optimal);
            packed.Write([14, 0, 0, 0, 0, 0, 0, 0xF0]);
        });
        AssertRefused([.. Mat([]), 15, 0, 0, 0, .. BitConverter.GetBytes(bomb.Length), .. bomb], "claim to hold 4,026,531,848");
    }

    [Theory]
    [InlineData("gdf2", 300, "cut off inside its header")]
    [InlineData("mat7", 60, "cut off inside its header")]
    [InlineData("mat7", 200, "cut off inside a variable")]
    [InlineData("mat73", 700, "cut off")]
    [InlineData("npz", 100, "cut off")]
    public void CutFile_IsNamedAsSuch(string format, int length, string message) =>
        AssertRefused(Sample(format)[..length], message);

    private static void ReadWhole(string path)
    {
        using var recording = RecordingFile.OpenUnlessArrays(path);
        using var arrays = recording is null ? ArrayFile.Open(path) : null;
        (recording is null ? VariableSummary.ToJson(arrays!) : RecordingSummary.ToJson(recording)).ToJsonString();
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        byte[] telling = [0, 1, 0x7F, 0x80, 0xFF, (byte)'9', (byte)'-', (byte)' ', (byte)'e', (byte)'"'];
        var bytes = random.Next(8) == 0 ? original[..random.Next(1, original.Length)] : [.. original];
        for (var edits = random.Next(1, 5); edits > 0; edits--)
        {
            var place = bytes.AsSpan(random.Next(bytes.Length));
            place[..Math.Min(place.Length, random.Next(1, 5))].Fill(
                random.Next(2) == 0 ? telling[random.Next(telling.Length)] : (byte)random.Next(256));
        }

        return bytes;
    }

    private static byte[] Mat(IEnumerable<(string, ArrayValue)> variables, bool compress = true) =>
        Fixtures.Bytes(stream => MatWriter.Write(stream, variables, compress: compress));

    private byte[] Sample(string format)
    {
        (string, ArrayValue)[] variables =
            [("s", new StructArray(("c", CellArray.Of(["a", "bé"])), ("n", NumberArray.Of<short>([1, 2, 3]))))];
        byte[] npy = [.. NpyHeader.Of<short>([2, 3]).ToBytes(), .. new byte[12]];
        return format switch
        {
            "edf" => Fixtures.Bytes(stream => EdfWriter.Write(stream, Fixtures.Sines)).Replacing("EDF+C", "EDF+D"),
            "bdf" => Sample("edf").With(0, "ÿBIOSEMI").Replacing("C4    ", "Status"),
            "gdf1" => Sample("gdf2").With(4, "1.25").With(1024 + 1200, "\u0001\u0032\0\0\u0003\0\0\0").With(184, "\0\u0004"),
            "gdf2" => Fixtures.Bytes(stream => GdfWriter.Write(stream, Fixtures.Sines)),
            "brainvision" => File.ReadAllBytes(BrainVisionTests.Save(_folder)),
            "mat4" => [.. new[] { 30, 2, 3, 0, 2 }.SelectMany(BitConverter.GetBytes), (byte)'a', 0, .. new byte[12]],
            "mat5" => Mat(variables, compress: false),
            "mat7" => Mat(variables),
            "mat73" => Fixtures.Bytes(stream => Hdf().Write(stream, new(UserBlockSize: 512))).With(124, "\0\u0002IM"),
            "eeglab" => Mat([("EEG", Fixtures.Eeglab())], compress: false),
            "npy" => npy,
            "npz" => Fixtures.Bytes(stream =>
            {
                using var archive = new ZipArchive(stream, ZipArchiveMode.Create);
                using var entry = archive.CreateEntry("x.npy").Open();
                entry.Write(npy);
            }),
            _ => [.. "Title\nonset;label\n1,5;\"a\"\n2.000,25;b\n"u8],
        };
    }

    private static H5File Hdf() =>
        new() { ["s"] = new H5Group { ["n"] = new double[,] { { 1, 2 }, { 3, 4 } } }, ["x"] = new short[] { 1, 2 } };

    private void AssertRefused(byte[] bytes, string message) =>
        Assert.Contains(message, Assert.ThrowsAny<InputException>(() => ReadWhole(_folder.Save(bytes))).Message);
}
