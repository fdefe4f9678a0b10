namespace Aftershock.Host.Tests.BadDays;

/// <summary>BMKG's three feeds, in which a revised row takes the place of its earlier version.</summary>
internal sealed class BmkgServer(Scenario scenario, TimeProvider clock, Random random, ServedLog served)
    : AgencyServer(Party.Bmkg, scenario, clock, random, served)
{
    private const int ListRows = 15;
    private const double FeltMagnitude = 5.5;

    protected override bool IsWeakestFeed(Uri url) => url.Segments[^1] == "gempaterkini.json";

    protected override HttpResponseMessage Answer(HttpRequestMessage request)
    {
        var newestFirst = ReportsAt(DrawListTime(request.RequestUri)).OrderByDescending(x => x.Values.Time);
        List<Publication> rows = request.RequestUri.Segments[^1] switch
        {
            "gempaterkini.json" => [.. newestFirst.Where(x => x.Values.Magnitude >= 5).Take(ListRows)],
            "gempadirasakan.json" => [.. newestFirst.Where(x => x.Values.Magnitude >= FeltMagnitude).Take(ListRows)],
            _ => [.. newestFirst.Take(1)],
        };
        return Serve(rows, $$"""{"Infogempa":{"gempa":[{{string.Join(',', rows.Select(ToRow))}}]} }""");
    }

    private static string ToRow(Publication report)
    {
        var (_, time, (latitude, longitude), depthKm, magnitude) = report.Values;
        var local = time.ToOffset(TimeSpan.FromHours(7));
        return $$"""
            {"Tanggal":"{{local:yyyy-MM-dd}}","Jam":"{{local:HH:mm:ss}} WIB",
            "DateTime":"{{(report.HasWrongDateTime ? report.At : time):s}}+00:00","Coordinates":"{{latitude}},{{longitude}}",
            "Magnitude":"{{magnitude}}","Kedalaman":"{{depthKm}} km","Wilayah":"Sulawesi"}
            """;
    }
}
