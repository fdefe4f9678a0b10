using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Aftershock.Support;

/// <summary>Passes connections on to another loopback port, and can cut them.</summary>
public sealed class BreakableLink : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<TcpClient> _open = new();

    public BreakableLink(int target)
    {
        _listener.Start();
        _ = AcceptAsync(target);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Cut()
    {
        while (_open.TryDequeue(out var end))
        {
            end.Dispose();
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private static async Task PassAsync(TcpClient near, TcpClient far)
    {
        await Task.WhenAny(near.GetStream().CopyToAsync(far.GetStream()), far.GetStream().CopyToAsync(near.GetStream()));
        near.Dispose();
        far.Dispose();
    }

    private async Task AcceptAsync(int target)
    {
        while (true)
        {
            var (near, far) = (await _listener.AcceptTcpClientAsync(), new TcpClient("127.0.0.1", target));
            _ = PassAsync(near, far);
            _open.Enqueue(near);
        }
    }
}
