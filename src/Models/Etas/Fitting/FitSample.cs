using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Etas.Fitting;

/// <summary><see cref="EtasData"/> as plain numbers, oldest first.</summary>
internal sealed record FitSample(PlaneEvent[] Sources, PlaneEvent[] Targets, (double From, double To)[] Periods, PlanePolygon Outline)
{
    public double ObservedDays => Periods.Sum(period => period.To - period.From);

    public static FitSample From(EtasData data)
    {
        var projection = new MapProjection(data.Region.Bounds);
        var start = data.Periods[0].From;
        return new FitSample(
            [.. data.Sources.Select(OnPlane)],
            [.. data.Targets.Select(OnPlane)],
            [.. data.Periods.Select(period => ((period.From - start).TotalDays, (period.To - start).TotalDays))],
            projection.Project(data.Region));

        PlaneEvent OnPlane(Earthquake quake)
        {
            var place = projection.Project(quake.Epicentre);
            return new PlaneEvent((quake.Time - start).TotalDays, place.X, place.Y, quake.Magnitude - data.Range.MinMagnitude);
        }
    }
}
