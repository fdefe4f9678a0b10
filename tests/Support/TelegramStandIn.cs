using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Aftershock.Support;

public sealed class TelegramStandIn : LoopbackServer
{
    public const string Token = "123456:secret-bot-token";

    public ConcurrentQueue<JsonNode> Accepted { get; } = new();

    /// <summary>May give the body of a refusal.</summary>
    public Func<JsonNode, string> Refusal { get; set; } = _ => null;

    protected override async Task AnswerAsync(HttpContext context)
    {
        var request = await JsonNode.ParseAsync(context.Request.Body);
        var refusal = context.Request.Path == $"/bot{Token}/sendMessage" ? Refusal(request) : """{"ok":false,"error_code":404}""";
        if (refusal is null)
        {
            Accepted.Enqueue(request);
        }

        context.Response.StatusCode = refusal is null ? 200 : (int)JsonNode.Parse(refusal)["error_code"];
        await context.Response.WriteAsync(refusal ?? """{"ok":true,"result":{}}""");
    }
}
