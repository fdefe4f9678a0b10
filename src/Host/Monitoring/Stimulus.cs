using Aftershock.Ingest.Association;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Monitoring;

/// <summary>Something that changes a forecast.</summary>
internal abstract record Stimulus;

/// <summary>The events that one stored batch changed, and the catalogue's revision after it.</summary>
internal sealed record CatalogUpdate(long Revision, IReadOnlyList<EventChange> Changes) : Stimulus;

/// <summary>Time has passed, and forecasts decay.</summary>
internal sealed record Tick : Stimulus;

/// <summary>A new model, loaded with the events as they were when its refit began.</summary>
internal sealed record ModelSwap(RegionForecaster Forecaster) : Stimulus;
