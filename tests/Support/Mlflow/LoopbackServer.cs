using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace BciPipeline.Support.Mlflow;

/// <param name="Target">The path and query as they were sent.</param>
/// <param name="Body">Empty if it came in chunks, which is how MLflow 3 reads it.</param>
public sealed record WireRequest(string Method, string Target, IReadOnlyDictionary<string, string> Headers, byte[] Body)
{
    public string Path => Target.Split('?')[0];
}

/// <param name="Headers">Further header lines, each with its line end.</param>
public sealed record WireReply(int Status, byte[] Body, string Headers = "")
{
    public WireReply(int status, string body, string headers = "")
        : this(status, Encoding.UTF8.GetBytes(body), headers)
    {
    }

    /// <summary>The bytes of the body after which the connection is closed.</summary>
    public int BreakAfter { get; init; } = int.MaxValue;
}

/// <summary>HTTP/1.1 on a bare loopback socket, so that a test sees what was really sent and can break the connection.</summary>
public sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener;
    private readonly ConcurrentBag<Socket> _connections = [];
    private readonly Func<WireRequest, WireReply?> _answer;
    private readonly SslServerAuthenticationOptions? _tls;

    /// <param name="answer">Gives the reply, or null to reset the connection without one.</param>
    /// <param name="certificate">Serves TLS, to clients that show the same certificate.</param>
    public LoopbackServer(Func<WireRequest, WireReply?> answer, X509Certificate2? certificate = null)
    {
        (_answer, _listener) = (answer, new(IPAddress.Loopback, 0));
        _tls = certificate is null ? null : new()
        {
            ServerCertificate = certificate,
            ClientCertificateRequired = true,
            RemoteCertificateValidationCallback = (_, shown, _, _) =>
                shown?.GetCertHashString() == certificate.GetCertHashString(),
        };
        _listener.Start();
        Address = $"{(certificate is null ? "http" : "https")}://{_listener.LocalEndpoint}";
        InBackground(() =>
        {
            while (true)
            {
                var socket = _listener.AcceptSocket();
                _connections.Add(socket);
                InBackground(() => Serve(socket));
            }
        });
    }

    public string Address { get; }

    public ConcurrentQueue<WireRequest> Requests { get; } = [];

    public void Dispose()
    {
        _listener.Dispose();
        foreach (var socket in _connections)
        {
            socket.Dispose();
        }
    }

    private static void InBackground(Action work) => new Thread(() =>
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException or AuthenticationException)
        {
            // The client hung up, or the server was disposed.
        }
    })
    { IsBackground = true }.Start();

    private static string ReadLine(Stream stream)
    {
        var line = new StringBuilder();
        for (int next; (next = stream.ReadByte()) != '\n';)
        {
            line.Append(next < 0 ? throw new EndOfStreamException() : (char)next);
        }

        return line.ToString().TrimEnd('\r');
    }

    private static WireRequest Read(Stream stream)
    {
        var start = ReadLine(stream).Split(' ');
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while (ReadLine(stream).Split(": ", 2) is [var name, var value])
        {
            headers[name] = value;
        }

        var body = new byte[int.Parse(headers.GetValueOrDefault("Content-Length", "0"))];
        stream.ReadExactly(body);
        for (var more = headers.ContainsKey("Transfer-Encoding"); more;)
        {
            var size = Convert.ToInt32(ReadLine(stream), 16);
            stream.ReadExactly(new byte[size + 2]);
            more = size > 0;
        }

        return new(start[0], start[1], headers, body);
    }

    private void Serve(Socket socket)
    {
        using var closing = socket;
        socket.NoDelay = true;
        using var plain = new NetworkStream(socket);
        using Stream stream = _tls is null ? plain : new SslStream(plain);
        (stream as SslStream)?.AuthenticateAsServer(_tls!);
        var input = new BufferedStream(stream);
        while (true)
        {
            var request = Read(input);
            Requests.Enqueue(request);
            if (_answer(request) is not (var status, var body, var headers) reply)
            {
                socket.Close(timeout: 0);
                return;
            }

            var sent = body.AsSpan(0, Math.Min(body.Length, reply.BreakAfter));
            stream.Write(
                [.. Encoding.ASCII.GetBytes($"HTTP/1.1 {status} -\r\nContent-Length: {body.Length}\r\n{headers}\r\n"), .. sent]);
            if (sent.Length < body.Length)
            {
                return;
            }
        }
    }
}
