using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Draws the faults of one episode. Half of them begin around a strong earthquake, where they can do the most harm.</summary>
internal sealed class FaultGenerator(Random random, Party[] agencies, Tally tally)
{
    private const double MaxMinutes = 48 * 60;

    private static readonly FaultKind[] OfAnyServer = [FaultKind.Down, FaultKind.Stalled, FaultKind.Flapping, FaultKind.Throttled];
    private static readonly FaultKind[] OfAnyAgency = [.. OfAnyServer, FaultKind.Truncated, FaultKind.Empty, FaultKind.OldCopies];
    private static readonly FaultKind[] OfEventService = [.. OfAnyAgency, FaultKind.SlowQueries, FaultKind.Unlisted, FaultKind.Capped];
    private static readonly FaultKind[] OfWebhook = [.. OfAnyServer, FaultKind.AnswersLost, FaultKind.RefusesMessage];

    // An FDSN service is never frozen: its replies carry no time, and two days without earthquakes are usual in a scenario.
    private static readonly Dictionary<Party, FaultKind[]> Kinds = new()
    {
        [Party.Usgs] = [.. OfEventService, FaultKind.FeedStalled, FaultKind.Frozen],
        [Party.Fdsn] = OfEventService,
        [Party.Bmkg] = [.. OfAnyAgency, FaultKind.FeedStalled, FaultKind.Frozen],
        [Party.WestWebhook] = OfWebhook,
        [Party.EastWebhook] = OfWebhook,
        [Party.Telegram] = [.. OfAnyServer, FaultKind.AnswersLost],
        [Party.Monitor] = [FaultKind.Killed, FaultKind.Killed, FaultKind.Killed, FaultKind.DiskFull, FaultKind.Restored],
    };

    public List<Fault> Draw(List<Earthquake> earthquakes)
    {
        var strongTimes = earthquakes.Where(quake => quake.Magnitude >= 5.9).Select(quake => quake.Time).ToList();
        var faults = new List<Fault>();
        foreach (var (party, kinds) in Kinds.Where(pair => pair.Key > Party.Bmkg || agencies.Contains(pair.Key)))
        {
            for (var left = party <= Party.Bmkg || party == Party.Monitor ? 5 : 2; left > 0; left--)
            {
                var fault = new Fault(party, random.Pick(kinds), DrawPeriod(party, strongTimes));
                if (fault.Period.Days > 0 && !faults.Exists(other => Clash(fault, other)))
                {
                    faults.Add(fault);
                    tally.Add(party == Party.Monitor ? "Monitor" : party <= Party.Bmkg ? "Sources" : "Channels", fault.Kind.Label());
                }
            }
        }

        return [.. faults.OrderBy(fault => fault.Period.From)];
    }

    private static bool Clash(Fault a, Fault b) => a.Party == b.Party && a.Period.From <= b.Period.To && b.Period.From <= a.Period.To;

    private TimeWindow DrawPeriod(Party party, List<DateTimeOffset> strongTimes)
    {
        var from = strongTimes.Count > 0 && random.Chance(0.5)
            ? random.Pick(strongTimes).AddMinutes(-30) + random.Duration(10, MaxMinutes)
            : Scenario.Start.AddMinutes(random.Next(60, (Scenario.Days - Scenario.CalmDays) * 24 * 60));
        var isLong = party != Party.Monitor && random.Chance(0.4);
        var to = from + random.Duration(isLong ? 12 * 60 : 5, MaxMinutes);
        return new TimeWindow(from < Scenario.FaultsEnd ? from : Scenario.FaultsEnd, to < Scenario.FaultsEnd ? to : Scenario.FaultsEnd);
    }
}
