using System.Net;
using System.Net.Sockets;
using Aftershock.Host.Settings;

namespace Aftershock.Host.Commands;

/// <summary>Finds a port for an exercise, which should not fail because the usual one is taken.</summary>
internal static class FreePort
{
    public static string UsualUrl() => $"http://127.0.0.1:{OrAny(new Uri(new ApiOptions().Urls).Port)}";

    /// <summary>The port if it is free, and else 0, which lets the system choose one.</summary>
    public static int OrAny(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return port;
        }
        catch (SocketException)
        {
            return 0;
        }
    }
}
