using System.Text.Json.Serialization;
using Aftershock.Host.Catalog;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Models;
using Aftershock.Models.Geography;
using static System.FormattableString;

namespace Aftershock.Host.Api;

/// <summary>At least one value beside the comment. Those that are left out go on following the sources.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record CorrectionRequest(
    string? Time, double? Latitude, double? Longitude, double? DepthKm, double? Magnitude, string? Comment);

/// <summary><c>duplicateId</c> is the event that ends.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MergeRequest(
    [property: JsonNumberHandling(JsonNumberHandling.AllowReadingFromString)] long? DuplicateId, string? Comment);

/// <summary>The report that becomes an event of its own.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SplitRequest(string? Source, string? SourceId, string? Comment);

/// <summary><c>outline</c> has the corners of the rupture, each as a longitude and a latitude.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record OutlineRequest(double[]?[]? Outline, string? Comment);

/// <summary>Lets an operator overrule the sources on an earthquake.</summary>
internal sealed class EventRulingRoutes(
    CatalogWriter catalog, CatalogRepository events, OperatorActionFactory actionFactory, TimeProvider clock) : IRoutes
{
    private const int MaxCorners = 1000;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/ruled-events", (string? from) => RuledEventList.From(
                events.GetRuledOrExcluded(QueryValidation.Time("from", from) ?? clock.GetUtcNow().AddDays(-30))))
            .WithSummary("The events that are withdrawn, held or overruled, newest first; by default those of the past 30 days");
        var guarded = routes.MapGroup("/events/{id:long}").ProducesProblem(401).ProducesProblem(404).RequireAuthorization();
        MapPlain("withdraw", ActionKind.WithdrawEvent, rulings => rulings.Withdraw(), "Takes an event out of the catalogue");
        MapPlain("restore", ActionKind.RestoreEvent, rulings => rulings.Restore(), "Puts back an event that is withdrawn or held");
        MapPlain("reset", ActionKind.ResetEvent, rulings => rulings.Reset(), "Takes back every ruling on an event");
        guarded.MapPost("/correct", CorrectAsync).Produces<OperatorAction>().WithSummary("Replaces some of an event's values");
        guarded.MapPost("/outline", OutlineAsync).Produces<OperatorAction>().WithSummary("Gives the outline of an event's rupture");
        guarded.MapPost("/merge", MergeAsync).Produces<OperatorAction>().WithSummary("Makes a duplicate part of this event");
        guarded.MapPost("/split", SplitAsync).Produces<OperatorAction>().WithSummary("Makes one of an event's reports an event of its own");

        void MapPlain(string verb, ActionKind kind, Func<EventRulings, List<EventChange>> rule, string summary) => guarded
            .MapPost($"/{verb}", (long id, RulingRequest? request, HttpContext http) =>
                RuleAsync(id, actionFactory.CreateRuling(kind, http, request?.Comment), (rulings, _) => rule(rulings)))
            .Produces<OperatorAction>()
            .WithSummary(summary);
    }

    private static EventRulings Find(ICatalogStore store, long id) =>
        EventRulings.Find(store, id) ?? throw new EventNotFoundException(id);

    private Task<IResult> CorrectAsync(long id, CorrectionRequest request, HttpContext http)
    {
        var action = actionFactory.CreateRuling(ActionKind.CorrectEvent, http, request.Comment);
        var time = QueryValidation.Time("time", request.Time);
        var correction = new OriginCorrection(time, request.Latitude, request.Longitude, request.DepthKm, request.Magnitude);
        if (correction == new OriginCorrection(null, null, null, null, null))
        {
            throw new InvalidInputException("give a time, latitude, longitude, depthKm or magnitude");
        }

        return time > action.Time
            ? throw new InvalidInputException($"time {time.Value.ToIso()} is in the future")
            : RuleAsync(id, action with { Correction = correction }, (rulings, _) => rulings.Correct(correction));
    }

    private Task<IResult> OutlineAsync(long id, OutlineRequest request, HttpContext http)
    {
        var action = actionFactory.CreateRuling(ActionKind.OutlineRupture, http, request.Comment);
        if (request.Outline is not { Length: >= 3 and <= MaxCorners } corners || corners.Any(corner => corner is not [_, _, ..]))
        {
            throw new InvalidInputException($"give an outline of 3 to {MaxCorners} corners, each as [longitude, latitude]");
        }

        var ring = Array.ConvertAll(corners, corner => QueryValidation.Place(corner![1], corner[0]));
        var rupture = Ellipse.FromArea(Region.FromPolygons("outline", [[ring]]));
        return RuleAsync(id, action, (rulings, _) => rulings.Outline(rupture));
    }

    private Task<IResult> MergeAsync(long id, MergeRequest request, HttpContext http)
    {
        var action = actionFactory.CreateRuling(ActionKind.MergeEvents, http, request.Comment);
        var duplicateId = request.DuplicateId ?? throw new InvalidInputException("give the duplicateId");
        return RuleAsync(id, action with { OtherEventId = $"{duplicateId}" }, (rulings, store) => rulings.Merge(Find(store, duplicateId)));
    }

    private Task<IResult> SplitAsync(long id, SplitRequest request, HttpContext http) =>
        request is { Source: { } source, SourceId: { } sourceId }
            ? RuleAsync(id, actionFactory.CreateRuling(ActionKind.SplitEvent, http, request.Comment), (x, _) => x.Split(source, sourceId))
            : throw new InvalidInputException("give the source and the sourceId of a report");

    private async Task<IResult> RuleAsync(long id, OperatorAction action, Func<EventRulings, ICatalogStore, List<EventChange>> rule)
    {
        try
        {
            await catalog.RuleAsync(ApplyAndRecord, CancellationToken.None);
            return actionFactory.Confirm(action);
        }
        catch (EventNotFoundException error)
        {
            return Results.Problem(error.Message, statusCode: 404);
        }

        List<EventChange> ApplyAndRecord(SqlSession sql, ICatalogStore store)
        {
            var rulings = Find(store, id);
            var (source, _, origin) = store.FindEvent(id)?.Preferred ?? rulings.Reports[0].Corrected;
            var changes = rule(rulings, store);
            var added = changes.Find(change => change.Before is null && change.After!.Id != id)?.After;
            action = OperatorActionRepository.Add(sql, action with
            {
                EventId = $"{id}",
                Earthquake = Invariant($"M{origin.Magnitude:0.0} {origin.Time.ToIso()} ({source})"),
                OtherEventId = action.OtherEventId ?? (added is null ? null : $"{added.Id}"),
            });
            return changes;
        }
    }

    private sealed class EventNotFoundException(long id) : Exception($"there is no event {id}");
}
