using System.Globalization;

namespace Aftershock.Models.Tests.Hazard;

/// <summary>A row of one of the tables from OpenQuake, USGS, PEER and Okada.</summary>
internal sealed record ReferenceRow(Dictionary<string, string> Cells)
{
    public double this[string name] => Get(name).Value;

    public static List<ReferenceRow> Read(string name)
    {
        var lines = File.ReadAllLines(Needs.Shared($"reference/ground-motion/{name}.csv")).Select(line => line.Split(',')).ToList();
        Assert.True(lines.Count > 1);
        return [.. lines.Skip(1).Select(cells => new ReferenceRow(lines[0].Zip(cells).ToDictionary()))];
    }

    public double? Get(string name) => Cells.TryGetValue(name, out var text) ? double.Parse(text, CultureInfo.InvariantCulture) : null;
}
