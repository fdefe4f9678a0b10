using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Tests.Forecasts;

public sealed class TriggerFieldCacheTests
{
    private static readonly RegionGrid Grid = new(Synthetic.Box, 0);
    private static readonly RegionModel Model = Synthetic.Model();
    private static readonly Earthquake[] Catalog =
        [.. Enumerable.Range(1, 60).Select(i => Synthetic.Quake($"{i}", -0.01 * i * i, -1 - (0.01 * i), 121, 4.5 + (0.03 * i)))];

    private readonly MemoryCache _cache = new();

    public TriggerFieldCacheTests() => Forecast(Grid, Model, Catalog, _cache);

    [Fact]
    public void A_saved_field_is_used_though_events_have_since_come_gone_and_been_revised()
    {
        Earthquake[] later = [.. Catalog[..57], Catalog[58] with { Magnitude = 7 }, Synthetic.Quake("new", -0.001, -1.5, 121.5, 6)];

        AssertMatchesUncached(Grid, Model, later);
        Assert.Equal(1, _cache.Writes);
    }

    [Theory]
    [InlineData("a changed byte")]
    [InlineData("cut short")]
    [InlineData("emptied")]
    [InlineData("another grid")]
    [InlineData("another model")]
    [InlineData("the latest event withdrawn")]
    public void A_saved_field_that_cannot_be_used_is_replaced(string cause)
    {
        _cache.Bytes[^100] ^= (byte)(cause == "a changed byte" ? 1 : 0);
        _cache.Bytes = cause switch { "cut short" => _cache.Bytes[..^1000], "emptied" => [], _ => _cache.Bytes };
        var box = Synthetic.Box.Bounds;
        var shifted = Region.FromBox("shifted", box.West + 1, box.South, box.East + 1, box.North);
        var grid = cause == "another grid" ? new RegionGrid(shifted, 0) : Grid;
        var model = cause == "another model" ? Synthetic.Model(0, Model.Parameters with { Q = Model.Parameters.Q + 0.2 }) : Model;

        AssertMatchesUncached(grid, model, cause == "the latest event withdrawn" ? Catalog[1..] : Catalog);
        Assert.Equal(2, _cache.Writes);
    }

    private static RegionForecast Forecast(RegionGrid grid, RegionModel model, Earthquake[] catalog, MemoryCache cache)
    {
        var forecaster = new RegionForecaster(grid, model);
        forecaster.Load(catalog, cache);
        return forecaster.Forecast(Synthetic.Start, TimeSpan.FromDays(1));
    }

    private void AssertMatchesUncached(RegionGrid grid, RegionModel model, Earthquake[] catalog) => Assert.All(
        Forecast(grid, model, catalog, null).Counts.Zip(Forecast(grid, model, catalog, _cache).Counts),
        pair => Assert.Equal(pair.First, pair.Second, 1e-6 * pair.First));

    private sealed class MemoryCache : IFieldShelf
    {
        public byte[] Bytes { get; set; } = [];

        public int Writes { get; private set; }

        public void Read(Action<Stream> read) => read(new MemoryStream(Bytes));

        public void Write(Action<Stream> write)
        {
            using var stream = new MemoryStream();
            write(stream);
            Bytes = stream.ToArray();
            Writes++;
        }
    }
}
