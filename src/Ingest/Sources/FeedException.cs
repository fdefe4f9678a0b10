using System.Net;
using Aftershock.Ingest.Formats;

namespace Aftershock.Ingest.Sources;

/// <summary>A source answered with a status other than success.</summary>
internal sealed class FeedException(string agency, HttpStatusCode status, string body, TimeSpan? retryAfter)
    : Exception($"{agency} answered {(int)status}: {Excerpt.From(body, 160)}")
{
    public HttpStatusCode Status => status;

    public TimeSpan? RetryAfter => retryAfter;

    public bool IsWebPage => body.Contains("<html", StringComparison.OrdinalIgnoreCase);

    public bool IsTooManyEvents => status == HttpStatusCode.RequestEntityTooLarge
        || (status == HttpStatusCode.BadRequest && body.Contains("limit", StringComparison.OrdinalIgnoreCase));
}
