using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;

namespace Aftershock.Support;

/// <summary>Serves the public originals of the layers.</summary>
public sealed class MirrorStandIn : LoopbackServer
{
    private readonly string _folder = Needs.Shared("data/upstream");

    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>Given a file's name and bytes, gives what to send instead; null is a 404.</summary>
    public Func<string, byte[], byte[]> Tamper { get; set; } = (_, bytes) => bytes;

    protected override async Task AnswerAsync(HttpContext context)
    {
        Requests.Enqueue(context.Request.Path);
        var bytes = Tamper(Path.GetFileName(context.Request.Path), await File.ReadAllBytesAsync(_folder + context.Request.Path));
        context.Response.StatusCode = bytes is null ? 404 : 200;
        await context.Response.Body.WriteAsync(bytes);
    }
}
