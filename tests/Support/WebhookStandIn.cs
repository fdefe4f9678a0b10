using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Aftershock.Support;

public sealed record WebhookCall(string Id, string Body, IReadOnlyDictionary<string, string> Headers, int Status)
{
    public JsonNode Json => JsonNode.Parse(Body);
}

public sealed class WebhookStandIn : LoopbackServer
{
    public ConcurrentQueue<WebhookCall> Calls { get; } = new();

    public List<WebhookCall> Accepted => [.. Calls.Where(call => call.Status == 200)];

    public int Status { get; set; } = 200;

    public Func<bool> Fails { get; set; } = () => false;

    /// <summary>A call is recorded at once, but answered only when this is done.</summary>
    public Task Pause { get; set; } = Task.CompletedTask;

    protected override async Task AnswerAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var headers = context.Request.Headers.ToDictionary(x => x.Key, x => x.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        context.Response.StatusCode = Fails() ? 503 : Status;
        Calls.Enqueue(new WebhookCall(
            context.Request.Headers["webhook-id"], await reader.ReadToEndAsync(), headers, context.Response.StatusCode));
        await Pause;
    }
}
