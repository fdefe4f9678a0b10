using Aftershock.Models.Catalogs;
using Aftershock.Models.Clusters;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Analysis;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Tests.Forecasts;

public class ClusterBackgroundTests
{
    private static readonly Covariate[] Layers = [new("fault", FaultZone.Fault)];
    private static readonly BackgroundChoice Cluster = new(BackgroundKind.Cluster, Layers);
    private static readonly BackgroundChoice Auto = new(BackgroundKind.Auto, Layers);

    [Theory]
    [InlineData(ModelKind.Classic)]
    [InlineData(ModelKind.Operational)]
    public void The_trend_predicts_earthquakes_along_a_fault_better_than_a_few_kernels_do(ModelKind kind)
    {
        var whole = Synthetic.Years(8);
        var events = FaultZone.Catalog(1, whole, 320);
        var training = new EtasData(Synthetic.Box, ModelledRange.Default, [Synthetic.Years(1)], events);
        var kernels = new Trial(training, events, whole.To).Score(kind);
        var cluster = new Trial(training, events, whole.To) { Background = Cluster }.Score(kind);

        Assert.InRange(Gain.Of(cluster, kernels).Low, 0.1, 2);
        Expect.Close(kernels.Expected, cluster.Expected, 0.15);
    }

    [Theory]
    [InlineData(ModelKind.Classic, 60)]
    [InlineData(ModelKind.Operational, 20)]
    [InlineData(ModelKind.Operational, 60)]
    public void The_stored_map_draws_the_background_to_the_fault_and_keeps_its_total(ModelKind kind, int count)
    {
        var data = Data(count, years: 2);
        var kernels = Fit(data, kind, BackgroundChoice.Kernels).Model;
        var cluster = Fit(data, kind, Cluster).Model;
        var strip = Region.FromBox("strip", 120.8, -4, 121.2, 2);

        Assert.Equal(kind, cluster.Kind);
        Expect.Close(count / data.ObservedDays, EventsPerDay(cluster, Synthetic.Box), 0.25);
        Assert.InRange(EventsPerDay(cluster, strip) / EventsPerDay(kernels, strip), 1.1, 5);
    }

    [Fact]
    public void An_event_counts_in_the_trend_by_its_probability_of_being_background()
    {
        var data = Data(60, years: 2);
        var sequence = Enumerable.Range(0, 60).Select(i => Synthetic.Quake($"after-{i}", 100 + (i / 100.0), -1 + (i / 1e3), 123, 4.5));
        var withSequence = new EtasData(data.Region, data.Range, data.Periods, [.. data.Sources, .. sequence]);
        var density = ClusterBackground.Fit(GenericFit(withSequence), Layers, DeterministicParallel.Single).Density;
        var cells = CellGrid.Covering(Synthetic.Box.Bounds, 40);
        var values = density.At(Enumerable.Range(0, cells.Count).Select(cells.Centre));
        var shares = values.Select((x, i) => x * cells.CellAreaKm2(i / cells.Columns)).ToArray();

        Expect.Close(1, shares.Sum(), 0.02);
        Assert.InRange(shares.Where((_, i) => Math.Abs(cells.Centre(i).Longitude - FaultZone.Longitude) > 1).Sum(), 0, 0.1);
    }

    [Fact]
    public void Independent_events_show_no_clustering_on_the_maps_of_a_blended_background()
    {
        var data = Data(60, years: 8);
        var trend = ClusterBackground.Fit(GenericFit(data), Layers, DeterministicParallel.Single);
        var maps = EtasMaps.Of(GenericFit(data, trend), data.Periods[0].To);
        var cell = maps.Background.Cells.IndexOf(new GeoPoint(-1, FaultZone.Longitude)).Value;

        Expect.Close(maps.Total.Values[cell], maps.Background.Values[cell], 0.15);
    }

    [Theory]
    [InlineData(ModelKind.Operational, 29, 1, false)]
    [InlineData(ModelKind.Operational, 30, 10, true)]
    [InlineData(ModelKind.Operational, 149, 10, true)]
    [InlineData(ModelKind.Operational, 150, 1, false)]
    [InlineData(ModelKind.Classic, 60, 1, false)]
    public void Auto_wants_the_trend_for_an_operational_model_of_few_events(ModelKind kind, int count, double years, bool wants) =>
        Assert.Equal(wants, Auto.WantsTrend(kind, Data(count, years)));

    [Theory]
    [InlineData(false, "there are no layers")]
    [InlineData(true, "nothing within 3,000 km")]
    public void Without_usable_layers_the_kernels_serve_and_only_an_explicit_choice_says_why(bool hasFarLayer, string reason)
    {
        var data = Data(40, years: 2);
        Covariate[] layers = hasFarLayer ? [new("fault", new Shapes([[new GeoPoint(40, 10), new GeoPoint(41, 10)]]))] : [];
        var kernels = Fit(data, ModelKind.Operational, BackgroundChoice.Kernels);
        var auto = Fit(data, ModelKind.Operational, Auto with { Covariates = layers });
        var cluster = Fit(data, ModelKind.Operational, Cluster with { Covariates = layers });

        Assert.Null(auto.BackgroundFailure);
        Assert.Contains(reason, cluster.BackgroundFailure);
        Assert.All([auto, cluster], x => Assert.Equal<ushort>(kernels.Model.Background.Levels, x.Model.Background.Levels));
    }

    private static EtasData Data(int count, double years) =>
        new(Synthetic.Box, ModelledRange.Default, [Synthetic.Years(years)], FaultZone.Catalog(2, Synthetic.Years(years), count));

    private static EtasFit GenericFit(EtasData data, ClusterBackground trend = null) =>
        RegionModel.GenericFit(data, EtasParameters.Generic(4.5), 1, default, trend);

    private static RefitResult Fit(EtasData data, ModelKind kind, BackgroundChoice background) =>
        new Refit { Surroundings = kind == ModelKind.Operational ? data.Sources : null, Background = background }.Run(data);

    private static double EventsPerDay(RegionModel model, Region region)
    {
        var grid = new RegionGrid(region, 0);
        return Enumerable.Range(0, grid.Cells.Count)
            .Sum(i => grid.Shares[i] * grid.Cells.CellAreaKm2(i / grid.Cells.Columns) * model.Background.RateAt(grid.Cells.Centre(i)));
    }
}
