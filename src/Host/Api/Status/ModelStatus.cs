using Aftershock.Host.Storage;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

internal sealed record ModelStatus(
    string Region, int Version, ModelOrigin Origin, int Events, DateTimeOffset? LastRefitAt, string? RefitError, string? Note)
{
    /// <summary>How much of the past the region's catalogue covers.</summary>
    public double ObservedDays { get; init; }

    public static ModelStatus From(RegionForecast forecast, RefitAttempt? attempt, string? backgroundNote)
    {
        var note = forecast.Model.Origin switch
        {
            ModelOrigin.Generic => $"generic parameters: a region needs a sound fit to {Refit.LeastEvents} events or more for its own",
            ModelOrigin.Starting => "the shipped starting model, until a catalogue of most of the region has been fitted",
            _ => null,
        };
        note = note is null || backgroundNote is null ? note ?? backgroundNote : $"{note}; {backgroundNote}";
        var model = forecast.Model;
        return new ModelStatus(
            forecast.Grid.Region.Name, model.Version, model.Origin, model.Events, attempt?.Time, attempt?.RejectionReason, note);
    }
}
