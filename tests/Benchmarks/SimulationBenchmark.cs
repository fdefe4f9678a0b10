using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Simulation;

namespace Aftershock.Benchmarks;

/// <summary>Continuations of Sumatra's real catalogue, an hour after an invented M8.5.</summary>
internal static class SimulationBenchmark
{
    public static Task RunAsync()
    {
        var region = Region.FromBox("sumatra", 92, -8, 106, 8);
        var real = Synthetic.ReadUsgsCsv(Needs.IndonesiaCatalog);
        var period = new TimeWindow(Synthetic.Time("2000-01-01"), Synthetic.Time("2022-01-01"));
        var data = new EtasData(region, ModelledRange.Default, [period], real.Where(quake => region.Contains(quake.Epicentre)));
        var model = new Refit { Surroundings = real }.Run(data).Model;
        Report("10,000 week-long continuations after an M8.5", model);
        Report("The same under a supercritical model", model with { Operational = null, Parameters = model.Parameters with { A = 50 } });
        return Task.CompletedTask;

        void Report(string name, RegionModel under)
        {
            var forecaster = new RegionForecaster(new RegionGrid(region, 0), under);
            forecaster.CatchUp([.. real, new("great", period.To, new GeoPoint(-1.9, 99.7), 25, 8.5)], Environment.ProcessorCount);
            var basis = forecaster.Forecast(period.To.AddHours(1), TimeSpan.FromDays(7));
            WindowForecast window = null;
            var seconds = Measure.Seconds(
                3, () => window = FullForecast.Of(basis, new(region), [basis.Horizon], new(), default).Windows[0]);
            Measure.Report(
                name, $"{seconds:F2} s; {window.Simulations} run, {window.Capped} capped, {window.Counts[0].Expected:F0} events each");
        }
    }
}
