using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;

namespace Aftershock.Support;

/// <summary>A server that answers as a test tells it to, and keeps the addresses that it was asked for.</summary>
public sealed class FeedStandIn(Func<HttpRequest, (int Status, string Body)> answer) : LoopbackServer
{
    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>BMKG's feed, from rows of time, latitude, longitude and magnitude.</summary>
    public static string Bmkg(params (DateTimeOffset Time, double Latitude, double Longitude, double Magnitude)[] rows) =>
        System.Text.Json.JsonSerializer.Serialize(new
        {
            Infogempa = new
            {
                gempa = rows.Select(row => new
                {
                    DateTime = FormattableString.Invariant($"{row.Time.UtcDateTime:s}+00:00"),
                    Coordinates = FormattableString.Invariant($"{row.Latitude},{row.Longitude}"),
                    Magnitude = FormattableString.Invariant($"{row.Magnitude}"),
                    Kedalaman = "10 km",
                }),
            },
        });

    protected override Task AnswerAsync(HttpContext context)
    {
        Requests.Enqueue($"{context.Request.Path}{context.Request.QueryString}");
        (context.Response.StatusCode, var body) = answer(context.Request);
        return body.Length > 0 ? context.Response.WriteAsync(body) : Task.CompletedTask;
    }
}
