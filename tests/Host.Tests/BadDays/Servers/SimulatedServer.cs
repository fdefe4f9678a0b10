using System.Net;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>A server in memory, with the faults that any server can have. It answers on the caller's thread.</summary>
internal abstract class SimulatedServer(Party? party, Scenario scenario, TimeProvider clock, Random random)
{
    protected Scenario Scenario => scenario;

    protected Random Random => random;

    protected DateTimeOffset Now => clock.GetUtcNow();

    protected Fault Fault => scenario.Faults.FirstOrDefault(fault => fault.Party == party && fault.Period.Contains(Now));

    public Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellation) => Fault?.Kind switch
    {
        FaultKind.Down => Task.FromResult(Reply(HttpStatusCode.ServiceUnavailable)),
        FaultKind.Throttled => Task.FromResult(Reply(HttpStatusCode.TooManyRequests)),
        FaultKind.Flapping when random.Chance(0.5) => throw new HttpRequestException("the connection was reset"),
        FaultKind.Stalled => NeverAnswerAsync(cancellation),
        FaultKind.FeedStalled when IsWeakestFeed(request.RequestUri) => NeverAnswerAsync(cancellation),
        _ => Task.FromResult(Answer(request)),
    };

    protected static HttpResponseMessage Reply(HttpStatusCode status, string body = "") =>
        new(status) { Content = new StringContent(body) };

    protected abstract HttpResponseMessage Answer(HttpRequestMessage request);

    /// <summary>Whether this is the feed that stalls by itself.</summary>
    protected virtual bool IsWeakestFeed(Uri url) => false;

    /// <summary>A cancelled Task.Delay would go on in the thread pool, in an order that no seed decides.</summary>
    private static Task<HttpResponseMessage> NeverAnswerAsync(CancellationToken cancellation)
    {
        var reply = new TaskCompletionSource<HttpResponseMessage>();
        cancellation.Register(() => reply.TrySetCanceled(cancellation));
        return reply.Task;
    }
}
