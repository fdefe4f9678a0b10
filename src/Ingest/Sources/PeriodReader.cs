using System.Net;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Sources;

/// <summary>
/// Reads a period whole, newest part first, in parts that the server can manage. It remembers how long a part the server can answer in
/// time, so each kind of query has its own reader.
/// </summary>
internal sealed class PeriodReader(string agency, ReplyCapDetector caps)
{
    private const int RepliesBeforeGrowing = 16;
    private const int ImpossibleEventsAtOnce = 20;

    // Queries have whole seconds, and include both ends.
    private static readonly TimeSpan ShortestPart = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ShortestPartAfterTimeout = TimeSpan.FromHours(1);

    private TimeSpan? _longestPart;
    private int _repliesSinceResizing;

    /// <summary>Gives <paramref name="receive"/> each reply as it comes, with its period if it is known to be whole.</summary>
    /// <exception cref="IncompleteReplyException">The server caps a reply that cannot be split.</exception>
    public async Task ReadAsync(
        TimeWindow period, Func<TimeWindow, RetryMode, Task<ReportBatch>> fetch, Func<ReportBatch, TimeWindow?, Task> receive)
    {
        if (Length(period) <= _longestPart)
        {
            _longestPart = null;
        }

        var parts = new Stack<TimeWindow>([period]);
        while (parts.TryPop(out var part))
        {
            if (Length(part) > _longestPart)
            {
                Split(parts, part, part.To - _longestPart.Value);
            }
            else if (await TryFetchAsync(parts, part, fetch) is { } reply)
            {
                var mayBeCapped = SplitIfMayBeCapped(parts, part, reply);
                await receive(reply, mayBeCapped ? null : part);
                if (mayBeCapped && Length(part) <= ShortestPart)
                {
                    throw new IncompleteReplyException(
                        $"{agency} cuts its replies short, so the catalogue has a gap at {part.From.ToIso()}");
                }
            }
        }
    }

    private static TimeSpan Length(TimeWindow period) => period.To - period.From;

    private static DateTimeOffset Middle(TimeWindow period) => period.From + (Length(period) / 2);

    private static void Split(Stack<TimeWindow> parts, TimeWindow part, DateTimeOffset at)
    {
        parts.Push(part with { To = at });
        parts.Push(part with { From = at });
    }

    // A very large query gets 503 from USGS. So does any query during an outage, when splitting a small one is no help.
    private static bool IsTooSlow(Exception error, TimeWindow part) => error switch
    {
        TimeoutException or FeedException { Status: HttpStatusCode.GatewayTimeout, RetryAfter: null } =>
            Length(part) > ShortestPartAfterTimeout,
        FeedException { Status: HttpStatusCode.ServiceUnavailable, RetryAfter: null } => part.Days > 45,
        _ => false,
    };

    /// <returns>Null if the part was too much for the server, and has been put back to be read in smaller ones.</returns>
    private async Task<ReportBatch?> TryFetchAsync(
        Stack<TimeWindow> parts, TimeWindow part, Func<TimeWindow, RetryMode, Task<ReportBatch>> fetch)
    {
        var mode = _longestPart is null ? RetryMode.NotAfterTimeout : RetryMode.NotAfterLongTimeout;
        try
        {
            var reply = await fetch(part, Length(part) > ShortestPartAfterTimeout ? mode : RetryMode.Always);
            _repliesSinceResizing++;
            if (_repliesSinceResizing >= RepliesBeforeGrowing)
            {
                Resize(_longestPart?.TotalDays < 100_000 ? _longestPart * 2 : null);
            }

            return reply;
        }
        catch (FeedException error) when (error.IsTooManyEvents && Length(part) > ShortestPart)
        {
            Split(parts, part, Middle(part));
            return null;
        }
        catch (Exception error) when (IsTooSlow(error, part))
        {
            Resize(Length(part) / 4);
            parts.Push(part);
            return null;
        }
        catch
        {
            // Short parts did not help, and would only slow the recovery.
            Resize(null);
            throw;
        }
    }

    private void Resize(TimeSpan? longestPart)
    {
        _longestPart = longestPart;
        _repliesSinceResizing = 0;
    }

    /// <summary>
    /// A reply that may be capped is asked for again in two parts, divided at its median event. Whichever events the server left out,
    /// the parts are then either shorter than the cap, or divided in their turn.
    /// </summary>
    private bool SplitIfMayBeCapped(Stack<TimeWindow> parts, TimeWindow part, ReportBatch reply)
    {
        var times = reply.Reports.Select(x => x.Origin.Time).Order().ToList();

        // A fixed file behind the address gives the same reply for any period, so splitting it would never end.
        var ignoresPeriod = times.Count > 0 && (times[0] < part.From - ShortestPart || times[^1] > part.To.AddMinutes(10));
        if (ignoresPeriod || !caps.MayBeCapped(times.Count + reply.Withdrawals.Count + reply.Skipped.Count) || times.Count == 0)
        {
            return false;
        }

        if (Length(part) <= ShortestPart)
        {
            return times.Count >= ImpossibleEventsAtOnce;
        }

        var median = times[times.Count / 2];
        var isInside = median > part.From.AddSeconds(1) && median < part.To.AddSeconds(-1);
        Split(parts, part, isInside ? median : Middle(part));
        return true;
    }
}
