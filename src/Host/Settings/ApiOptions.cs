using System.Security.Cryptography.X509Certificates;

namespace Aftershock.Host.Settings;

/// <summary>Where the dashboard and the API listen, and whom they answer.</summary>
internal sealed record ApiOptions
{
    /// <summary>Separated by semicolons.</summary>
    public string Urls { get; init; } = "http://127.0.0.1:8080";

    /// <summary>For https: the server's own, and then the rest of its chain.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Names that a monitor on loopback answers to, beside its own.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    /// <summary>From each address beyond loopback, after a burst of ten seconds' worth.</summary>
    public int RequestsPerSecond { get; init; } = 100;

    public bool IsOnLoopback => Urls.Split(';').All(text => Uri.TryCreate(text, UriKind.Absolute, out var url) && url.IsLoopback);

    /// <summary>The origins whose pages may use the API, or "*" for all.</summary>
    public IReadOnlyList<string> CorsOrigins { get; init; } = [];
}
