using Google.Protobuf;

namespace BciPipeline.Networks.Files;

/// <summary>A Protocol Buffers message, written field by field. ONNX needs too few of them to merit generated classes.</summary>
internal sealed class ProtoMessage
{
    private readonly List<Action<CodedOutputStream>> _fields = [];

    public ProtoMessage Add(int field, long value) => Add(field, WireFormat.WireType.Varint, output => output.WriteInt64(value));

    public ProtoMessage Add(int field, string text) => Add(field, ByteString.CopyFromUtf8(text).Span);

    public ProtoMessage Add(int field, ProtoMessage message) => Add(field, message.ToBytes());

    public ProtoMessage Add(int field, ReadOnlySpan<byte> bytes)
    {
        var copy = ByteString.CopyFrom(bytes);
        return Add(field, WireFormat.WireType.LengthDelimited, output => output.WriteBytes(copy));
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var output = new CodedOutputStream(stream);
        _fields.ForEach(write => write(output));
        output.Flush();
        return stream.ToArray();
    }

    private ProtoMessage Add(int field, WireFormat.WireType type, Action<CodedOutputStream> write)
    {
        _fields.Add(output => output.WriteTag(field, type));
        _fields.Add(write);
        return this;
    }
}
