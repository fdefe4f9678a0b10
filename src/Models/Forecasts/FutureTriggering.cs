using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// How many aftershocks the earthquakes that are still to come have, within one horizon. It is the classic productivity, limited so that
/// every sequence dies out: a fit to a few great sequences can imply that none does.
/// </summary>
internal sealed class FutureTriggering
{
    // The limit on the mean number of direct aftershocks of an event, within the horizon.
    private const double MaxBranchingRatio = 0.9;

    // The busy factor may raise that number only this far, because it fades as a sequence thins out.
    private const double MaxBusyBranchingRatio = 0.7;

    // Where productivity grows as fast as frequency falls, earthquakes that the region may be unable to have would dominate the mean.
    private const double SaturationMagnitude = 8;
    private const double MagnitudeStep = 0.02;

    private readonly EtasParameters _parameters;
    private readonly MagnitudeLaw _magnitudes;
    private readonly double _scale = 1;

    public FutureTriggering(RegionModel model, TimeSpan horizon)
    {
        _parameters = model.Parameters;
        _magnitudes = model.MagnitudeLaw;
        var branchingRatio = MeanProductivityUnder(MagnitudeLaw.MaxMagnitude) * (1 - _parameters.ShareAfter(horizon.TotalDays));
        _scale = Math.Min(1, MaxBranchingRatio / branchingRatio);
        var busy = model.Operational?.Traits is null ? 1 : model.Offspring.Busy;
        LaterFactor = Math.Min(busy, Math.Max(1, MaxBusyBranchingRatio / branchingRatio));
    }

    /// <summary>The factor on the productivity of the second and later generations, which are all part of a sequence.</summary>
    public double LaterFactor { get; }

    /// <summary>Returns the direct aftershocks of an event over unlimited time.</summary>
    public double Productivity(double magnitude) =>
        _scale * _parameters.Productivity(Math.Max(0, Math.Min(magnitude, SaturationMagnitude) - _magnitudes.MinMagnitude));

    /// <summary>Returns the mean productivity of an event, if those of some magnitude and above had none.</summary>
    public double MeanProductivityUnder(double magnitude)
    {
        var productivity = 0.0;
        for (var from = _magnitudes.MinMagnitude; from + (MagnitudeStep / 2) < magnitude; from += MagnitudeStep)
        {
            var share = _magnitudes.ShareAbove(from) - _magnitudes.ShareAbove(from + MagnitudeStep);
            productivity += share * Productivity(from + (MagnitudeStep / 2));
        }

        return productivity;
    }
}
