using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;

namespace Aftershock.Models.Tests;

/// <summary>An operational model of a simulated catalogue, forecasting from M5 so that the smaller events trigger.</summary>
internal static class Fitted
{
    public static readonly ModelledRange Range = new(5, 70);
    public static readonly TimeWindow Period = Synthetic.Years(25);
    public static readonly List<Earthquake> Events = Synthetic.Catalog(5, Period);
    public static readonly EtasData Data = new(Synthetic.Box, Range, [Period], Events);
    public static readonly RegionModel Model = new Refit { Surroundings = Events }.Run(Data).Model;
}
