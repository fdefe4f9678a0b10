using System.Net;
using System.Net.Sockets;

namespace Aftershock.Support;

/// <summary>Makes a broker on loopback look like one that has only MQTT 3.1.1, by refusing other versions as that would.</summary>
public sealed class Mqtt311Gateway : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public Mqtt311Gateway(int brokerPort)
    {
        _listener.Start();
        _ = AcceptAsync(brokerPort);
    }

    public Uri Url => new($"mqtt://{_listener.LocalEndpoint}");

    public void Dispose() => _listener.Dispose();

    private static async Task ServeAsync(TcpClient client, int brokerPort)
    {
        using var stream = client.GetStream();
        var start = new byte[12];
        await stream.ReadExactlyAsync(start);
        if (start[start.AsSpan().IndexOf("MQTT"u8) + 4] != 4)
        {
            // A CONNACK with the code for an unacceptable version.
            await stream.WriteAsync(new byte[] { 0x20, 2, 0, 1 });
            await stream.CopyToAsync(Stream.Null);
            return;
        }

        using var broker = new TcpClient();
        await broker.ConnectAsync(IPAddress.Loopback, brokerPort);
        await broker.GetStream().WriteAsync(start);
        await Task.WhenAny(stream.CopyToAsync(broker.GetStream()), broker.GetStream().CopyToAsync(stream));
    }

    private async Task AcceptAsync(int brokerPort)
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(), brokerPort);
        }
    }
}
