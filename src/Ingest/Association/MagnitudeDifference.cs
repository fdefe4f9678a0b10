namespace Aftershock.Ingest.Association;

/// <summary>
/// The number of earthquakes to which USGS gave a magnitude <paramref name="Tenths"/> tenths above another source's. A pair counts only
/// if the mean of its two magnitudes reaches the threshold. Selecting by either magnitude alone, or where a catalogue is incomplete,
/// would bias the difference.
/// </summary>
public sealed record MagnitudeDifference(string Source, int Tenths, int Count);
