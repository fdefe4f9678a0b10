namespace Aftershock.Host.Tests.BadDays;

/// <summary>Takes each request to the server of its host. Nothing opens a socket.</summary>
internal sealed class InMemoryNetwork(IReadOnlyDictionary<string, SimulatedServer> serversByHost) : HttpMessageHandler
{
    public static Uri Address(string name) => new($"http://{name}.invalid");

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
        serversByHost[request.RequestUri.Host.Split('.')[0]].SendAsync(request, cancellationToken);
}
