using System.Buffers.Binary;
using System.IO.Compression;
using System.Text.Json;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;

namespace Aftershock.Host.Storage;

/// <summary>
/// The JSON format of an ETAS model, in the store and in the starting models. It has types of its own, so that a rename elsewhere cannot
/// change the format. A member may be added with a default, but none may change its name or meaning.
/// </summary>
internal sealed record ModelDocument(
    string Origin,
    double MinMagnitude,
    double MaxDepthKm,
    int Events,
    DateTimeOffset? DataEnd,
    Dictionary<string, double> Parameters,
    Dictionary<string, double> StandardErrors,
    ModelDocument.BValueDocument Magnitudes,
    double LongTermFactor,
    ModelDocument.BackgroundDocument Background,
    IReadOnlyList<double>? MagnitudeSlopes = null,
    ModelDocument.OperationalDocument? Operational = null)
{
    public static string Write(RegionModel model, JsonSerializerOptions? options = null)
    {
        var (cells, floor, levels) = model.Background;
        var document = new ModelDocument(
            model.Origin.Label(),
            model.Range.MinMagnitude,
            model.Range.MaxDepthKm,
            model.Events,
            model.DataEnd,
            model.Parameters.BySymbol(),
            model.StandardErrors.BySymbol(),
            new BValueDocument(model.Magnitudes.B, model.Magnitudes.StandardError, model.Magnitudes.Count),
            model.LongTermFactor,
            new BackgroundDocument(
                cells.CellsPerDegree, cells.FirstColumn, cells.FirstRow, cells.Columns, cells.Rows, floor, Compress(levels.AsSpan())),
            model.MagnitudeTable?.Slopes,
            model.Operational is { } operational ? OperationalDocument.FromModel(operational) : null);
        return JsonSerializer.Serialize(document, options ?? JsonConventions.Options);
    }

    public static RegionModel Read(string json)
    {
        var document = JsonSerializer.Deserialize<ModelDocument>(json, JsonConventions.Options)!;
        var map = document.Background;
        var cells = new CellGrid(map.CellsPerDegree, map.FirstColumn, map.FirstRow, map.Columns, map.Rows);
        return new RegionModel
        {
            Origin = Enum.Parse<ModelOrigin>(document.Origin, ignoreCase: true),
            Range = new ModelledRange(document.MinMagnitude, document.MaxDepthKm),
            Events = document.Events,
            DataEnd = document.DataEnd,
            Parameters = EtasParameterAccess.Build(name => document.Parameters[name.Symbol()]),
            StandardErrors = document.StandardErrors.ToDictionary(x => Enum.Parse<EtasParameter>(x.Key, ignoreCase: true), x => x.Value),
            Magnitudes = new GutenbergRichter(document.Magnitudes.B, document.Magnitudes.StandardError, document.Magnitudes.Count),
            MagnitudeTable = document.MagnitudeSlopes is { } slopes ? new MagnitudeLaw(document.MinMagnitude, slopes) : null,
            Operational = document.Operational?.ToModel(),
            LongTermFactor = document.LongTermFactor,
            Background = new BackgroundMap(cells, map.FloorPerDayPerKm2, [.. Decompress(map.Levels, cells.Count)]),
        };
    }

    /// <summary>The levels are little-endian 16-bit numbers, row by row from the south-west, compressed with Brotli.</summary>
    private static byte[] Compress(ReadOnlySpan<ushort> levels)
    {
        var bytes = new byte[2 * levels.Length];
        for (var i = 0; i < levels.Length; i++)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(2 * i), levels[i]);
        }

        var compressed = new byte[BrotliEncoder.GetMaxCompressedLength(bytes.Length)];
        if (!BrotliEncoder.TryCompress(bytes, compressed, out var length, quality: 5, window: 22))
        {
            throw new InvalidDataException("The background map could not be compressed.");
        }

        return compressed[..length];
    }

    private static IEnumerable<ushort> Decompress(byte[] compressed, int count)
    {
        var bytes = new byte[2 * count];
        if (!BrotliDecoder.TryDecompress(compressed, bytes, out var length) || length != bytes.Length)
        {
            throw new InvalidDataException("A stored model's background map is damaged.");
        }

        return Enumerable.Range(0, count).Select(i => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(2 * i)));
    }

    internal sealed record OperationalDocument(
        Dictionary<string, double> Terms,
        Dictionary<string, double?> StandardErrors,
        double QuietRatePerDayPerKm2,
        double LeastMagnitude,
        double QuietOffspring,
        double BusyOffspring,
        TraitsDocument? Traits = null)
    {
        public static OperationalDocument FromModel(OperationalModel model) => new(
            model.Terms.ToDictionary(x => x.Key, x => x.Value.Value),
            model.Terms.ToDictionary(x => x.Key, x => x.Value.StandardError),
            model.QuietRatePerDayPerKm2,
            model.LeastTriggerMagnitude,
            model.Offspring.Quiet,
            model.Offspring.Busy,
            model.Traits is { } traits ? new TraitsDocument(traits.SmallEventRatio, traits.IncompleteDays, traits.MaxDepthKm) : null);

        public OperationalModel ToModel() => new(
            Terms.ToDictionary(x => x.Key, x => new Estimate(x.Value, StandardErrors.GetValueOrDefault(x.Key))),
            QuietRatePerDayPerKm2,
            LeastMagnitude,
            new OffspringFactors(QuietOffspring, BusyOffspring))
        {
            Traits = Traits is null ? null : new CatalogTraits(Traits.SmallEventRatio, Traits.IncompleteDays, Traits.MaxDepthKm),
        };
    }

    internal sealed record TraitsDocument(double SmallEventRatio, double IncompleteDays, double MaxDepthKm);

    internal sealed record BValueDocument(double B, double StandardError, int Count);

    internal sealed record BackgroundDocument(
        int CellsPerDegree, int FirstColumn, int FirstRow, int Columns, int Rows, double FloorPerDayPerKm2, byte[] Levels);
}
