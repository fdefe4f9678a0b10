using System.Collections.Concurrent;
using System.Globalization;
using Aftershock.Models.Catalogs;
using Microsoft.AspNetCore.Http;

namespace Aftershock.Support;

public sealed record UsgsEntry(Earthquake Quake, DateTimeOffset Updated)
{
    public string[] Aliases { get; init; } = [];

    public bool Deleted { get; init; }

    /// <summary>USGS often blanks a deleted event's ids.</summary>
    public bool Nameless { get; init; }

    /// <summary>A query that includes deletions lists it without a time or a place.</summary>
    public bool Stub { get; init; }
}

/// <summary>USGS's feeds, and its event service with its traps: the default start time, whole seconds and a limit on matches.</summary>
public sealed class UsgsStandIn(TimeProvider clock) : LoopbackServer
{
    private static readonly string[] KnownParameters =
    [
        "format", "orderby", "starttime", "endtime", "updatedafter", "includedeleted", "minmagnitude", "limit", "eventid",
        "minlatitude", "maxlatitude", "minlongitude", "maxlongitude",
    ];

    private static readonly Dictionary<string, int> FeedDays = new()
    {
        ["/earthquakes/feed/v1.0/summary/all_day.geojson"] = 1,
        ["/earthquakes/feed/v1.0/summary/all_week.geojson"] = 7,
        ["/earthquakes/feed/v1.0/summary/all_month.geojson"] = 30,
    };

    public ConcurrentDictionary<string, UsgsEntry> Entries { get; } = new();

    public ConcurrentQueue<IQueryCollection> Requests { get; } = new();

    public int Limit { get; set; } = 20_000;

    /// <summary>A mirror may have the event service only.</summary>
    public bool HasFeeds { get; set; } = true;

    /// <summary>The length at which a reply is cut without a word.</summary>
    public int SilentCap { get; set; } = int.MaxValue;

    /// <summary>May answer instead of the service, by returning a task.</summary>
    public Func<HttpContext, Task> Fault { get; set; }

    public static Task Reply(HttpContext context, int status, string body)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsync(body);
    }

    public void Load(IEnumerable<Earthquake> history)
    {
        foreach (var quake in history)
        {
            Entries[quake.Id] = new UsgsEntry(quake, quake.Time);
        }
    }

    public void Publish(Earthquake quake, params string[] aliases)
    {
        Array.ForEach(aliases, alias => Entries.TryRemove(alias, out _));
        Entries[quake.Id] = new UsgsEntry(quake, clock.GetUtcNow()) { Aliases = aliases };
    }

    public void Delete(string id, bool nameless = false) =>
        Entries[id] = Entries[id] with { Deleted = true, Nameless = nameless, Updated = clock.GetUtcNow() };

    protected override Task AnswerAsync(HttpContext context)
    {
        var query = context.Request.Query;
        Requests.Enqueue(query);
        if (Fault?.Invoke(context) is { } fault)
        {
            return fault;
        }

        var now = clock.GetUtcNow();
        if (HasFeeds && FeedDays.TryGetValue(context.Request.Path, out var days))
        {
            return List([.. Entries.Values.Where(x => !x.Deleted && x.Quake.Time >= now.AddDays(-days) && x.Quake.Time <= now)]);
        }

        var west = Number("minlongitude") ?? -180;
        var east = Number("maxlongitude") ?? 180;
        if (context.Request.Path != "/fdsnws/event/1/query" || query.Keys.Except(KnownParameters).Any() || west > east || east > 360)
        {
            return Reply(context, 400, "Error 400: Bad Request\n\nUnknown or invalid parameter.");
        }

        if (query["eventid"] is [var id])
        {
            return Entries.Values.FirstOrDefault(x => x.Quake.Id == id || x.Aliases.Contains(id)) switch
            {
                null => Reply(context, 404, "Error 404: Not Found"),
                { Deleted: true } => Reply(context, 409, "Error 409: Conflict"),
                var entry => context.Response.WriteAsJsonAsync(Feature(entry)),
            };
        }

        var start = Time("starttime") ?? now.AddDays(-30);
        var end = Time("endtime") ?? now;
        var updatedAfter = Time("updatedafter");
        var south = Number("minlatitude");
        var north = Number("maxlatitude");
        var least = Number("minmagnitude");
        var withDeleted = query["includedeleted"] == "true";
        var matches = Entries.Values
            .Where(x => x.Quake.Time >= start && x.Quake.Time <= end && !(x.Updated < updatedAfter) && (withDeleted || !x.Deleted))
            .Where(x => !(x.Quake.Magnitude < least || x.Quake.Epicentre.Latitude < south || x.Quake.Epicentre.Latitude > north))
            .Where(x => (x.Quake.Epicentre.Longitude - west + 720) % 360 <= east - west)
            .OrderBy(x => x.Quake.Time)
            .Take((int)(Number("limit") ?? SilentCap))
            .ToList();
        if (matches.Count > Limit)
        {
            return Reply(context, 400, $"Error 400: Bad Request\n\n{matches.Count} matching events exceeds search limit of {Limit}.");
        }

        return List(matches);

        Task List(List<UsgsEntry> entries) => context.Response.WriteAsJsonAsync(new
        {
            type = "FeatureCollection",
            metadata = new { generated = now.ToUnixTimeSeconds() * 1000, status = 200, count = entries.Count },
            features = entries.Select(x => x.Stub && query.ContainsKey("includedeleted") ? Stub(x) : Feature(x)),
        });

        double? Number(string name) => query.ContainsKey(name) ? double.Parse(query[name], CultureInfo.InvariantCulture) : null;

        DateTimeOffset? Time(string name) =>
            query.ContainsKey(name) ? DateTimeOffset.FromUnixTimeSeconds(Synthetic.Time(query[name]).ToUnixTimeSeconds()) : null;
    }

    private static object Stub(UsgsEntry entry) => new
    {
        type = "Feature",
        id = entry.Quake.Id,
        properties = new { updated = entry.Updated.ToUnixTimeMilliseconds(), status = entry.Deleted ? "deleted" : null },
    };

    private static object Feature(UsgsEntry entry) => new
    {
        type = "Feature",
        id = entry.Nameless ? "" : entry.Quake.Id,
        properties = new
        {
            mag = entry.Quake.Magnitude,
            time = entry.Quake.Time.ToUnixTimeMilliseconds(),
            updated = entry.Updated.ToUnixTimeMilliseconds(),
            status = entry.Deleted ? "deleted" : "reviewed",
            net = entry.Nameless ? null : "us",
            ids = entry.Nameless ? null : $",{string.Join(',', entry.Aliases.Append(entry.Quake.Id))},",
            type = "earthquake",
        },
        geometry = new
        {
            type = "Point",
            coordinates = new[] { entry.Quake.Epicentre.Longitude, entry.Quake.Epicentre.Latitude, entry.Quake.DepthKm },
        },
    };
}
