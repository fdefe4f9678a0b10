using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Aftershock.Support;

/// <summary>Passes connections on to another loopback port, and can cut them or fall silent.</summary>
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

    /// <summary>While set, all that is sent is lost, as it is when the far machine has no power.</summary>
    public bool IsSilent { get; set; }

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

    private async Task CopyAsync(Stream from, Stream to)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            await to.WriteAsync(buffer.AsMemory(0, IsSilent ? 0 : count));
        }
    }

    private async Task PassAsync(TcpClient near, TcpClient far)
    {
        await Task.WhenAny(CopyAsync(near.GetStream(), far.GetStream()), CopyAsync(far.GetStream(), near.GetStream()));
        near.Dispose();
        far.Dispose();
    }

    private async Task AcceptAsync(int target)
    {
        while (true)
        {
            var near = await _listener.AcceptTcpClientAsync();
            var far = new TcpClient("127.0.0.1", target);
            _ = PassAsync(near, far);
            _open.Enqueue(near);
        }
    }
}
