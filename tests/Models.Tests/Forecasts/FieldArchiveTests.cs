using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Tests;

public sealed class FieldArchiveTests
{
    private static readonly RegionGrid Grid = new(Synthetic.Box, 0);
    private static readonly RegionModel Model = Synthetic.Model();
    private static readonly Earthquake[] Catalog =
        [.. Enumerable.Range(1, 60).Select(i => Synthetic.Quake($"{i}", -0.01 * i * i, -1 - (0.01 * i), 121, 4.5 + (0.03 * i)))];

    private readonly Shelf _shelf = new();

    public FieldArchiveTests() => Forecast(Grid, Model, Catalog, _shelf);

    [Fact]
    public void A_saved_field_is_used_though_events_have_since_come_gone_and_been_revised()
    {
        Earthquake[] later = [.. Catalog[..57], Catalog[58] with { Magnitude = 7 }, Synthetic.Quake("new", -0.001, -1.5, 121.5, 6)];

        AssertRight(Grid, Model, later);
        Assert.Equal(1, _shelf.Writes);
    }

    [Theory]
    [InlineData("a changed byte")]
    [InlineData("cut short")]
    [InlineData("emptied")]
    [InlineData("another grid")]
    [InlineData("another model")]
    [InlineData("the latest event withdrawn")]
    public void One_that_is_of_no_use_is_replaced(string cause)
    {
        _shelf.Bytes[^100] ^= (byte)(cause == "a changed byte" ? 1 : 0);
        _shelf.Bytes = cause switch { "cut short" => _shelf.Bytes[..^1000], "emptied" => [], _ => _shelf.Bytes };
        var box = Synthetic.Box.Bounds;
        var shifted = Region.FromBox("shifted", box.West + 1, box.South, box.East + 1, box.North);
        var grid = cause == "another grid" ? new RegionGrid(shifted, 0) : Grid;
        var model = cause == "another model" ? Synthetic.Model(0, Model.Parameters with { Q = Model.Parameters.Q + 0.2 }) : Model;

        AssertRight(grid, model, cause == "the latest event withdrawn" ? Catalog[1..] : Catalog);
        Assert.Equal(2, _shelf.Writes);
    }

    private static RegionForecast Forecast(RegionGrid grid, RegionModel model, Earthquake[] catalog, Shelf shelf)
    {
        var forecaster = new RegionForecaster(grid, model);
        forecaster.Load(catalog, shelf);
        return forecaster.Forecast(Synthetic.Start, TimeSpan.FromDays(1));
    }

    private void AssertRight(RegionGrid grid, RegionModel model, Earthquake[] catalog) => Assert.All(
        Forecast(grid, model, catalog, null).Counts.Zip(Forecast(grid, model, catalog, _shelf).Counts),
        pair => Assert.Equal(pair.First, pair.Second, 1e-6 * pair.First));

    private sealed class Shelf : IFieldShelf
    {
        public byte[] Bytes { get; set; } = [];

        public int Writes { get; private set; }

        public void Read(Action<Stream> read) => read(new MemoryStream(Bytes));

        public void Write(Action<Stream> write)
        {
            using var stream = new MemoryStream();
            write(stream);
            Bytes = stream.ToArray();
            Writes = Writes + 1;
        }
    }
}
