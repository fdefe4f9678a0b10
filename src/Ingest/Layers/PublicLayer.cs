namespace Aftershock.Ingest.Layers;

/// <summary>A layer that can be downloaded: where it comes from, what it is kept as, and whom to credit wherever it is shown.</summary>
public sealed class PublicLayer
{
    private PublicLayer(
        string name, string fileName, string credit, IEnumerable<PinnedFile> originals, Func<byte[][], string, byte[]> convert)
    {
        Name = name;
        FileName = fileName;
        Credit = credit;
        Originals = [.. originals];
        Convert = files => convert(files, credit);
    }

    public static PublicLayer Faults { get; } = new(
        "faults",
        "faults.geojson",
        "Faults: GEM Global Active Faults (Styron and Pagani 2020), CC BY-SA 4.0",
        [PinnedFiles.ActiveFaults, PinnedFiles.PlateBoundaries],
        (files, credit) => LayerConversions.Faults(files[0], files[1], credit));

    public static PublicLayer Trenches { get; } = new(
        "trenches",
        "trenches.geojson",
        "Trenches: Bird (2003), converted by H. Ahlenius, Nordpil, ODC-By 1.0",
        [PinnedFiles.PlateBoundaries],
        (files, credit) => LayerConversions.Trenches(files[0], credit));

    public static PublicLayer Regencies { get; } = new(
        "regencies",
        "regencies.geojson",
        "Regencies: Cahya DSN (MIT licence), from BIG and Kemendagri; not legal boundaries",
        PinnedFiles.Regencies,
        RegencyConversion.ToGeoJson);

    public static PublicLayer Gps { get; } = new(
        "gps",
        "gps.csv",
        "GPS velocities: Kreemer, Blewitt and Klein (2014), the GEM Foundation and the study named in each row",
        [PinnedFiles.GpsVelocities],
        (files, _) => LayerConversions.Gps(files[0]));

    public static IReadOnlyList<PublicLayer> All { get; } = [Trenches, Faults, Regencies, Gps];

    public string Name { get; }

    public string FileName { get; }

    public string Credit { get; }

    internal IReadOnlyList<PinnedFile> Originals { get; }

    internal Func<byte[][], byte[]> Convert { get; }

    public string PathIn(string dataFolder) => Path.Combine(dataFolder, "layers", FileName);
}
