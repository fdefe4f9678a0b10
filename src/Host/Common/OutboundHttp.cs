using System.Net;

namespace Aftershock.Host.Common;

internal static class OutboundHttp
{
    /// <summary>It has no timeout of its own: Polly sets those.</summary>
    public static HttpClient CreateClient(bool followRedirects)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = followRedirects,
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
            Proxy = new LoopbackBypass(HttpClient.DefaultProxy),
        };
        var client = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan, MaxResponseContentBufferSize = 256 << 20 };
        client.DefaultRequestHeaders.UserAgent.ParseAdd($"Aftershock/{ProductInfo.Version}");
        return client;
    }

    /// <summary>HTTP_PROXY would otherwise send even loopback requests off the machine.</summary>
    private sealed class LoopbackBypass(IWebProxy proxy) : IWebProxy
    {
        public ICredentials? Credentials
        {
            get => proxy.Credentials;
            set => proxy.Credentials = value;
        }

        public Uri? GetProxy(Uri destination) => proxy.GetProxy(destination);

        public bool IsBypassed(Uri host) => host.IsLoopback || proxy.IsBypassed(host);
    }
}
