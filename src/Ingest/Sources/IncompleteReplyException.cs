namespace Aftershock.Ingest.Sources;

/// <summary>A source answered with a catalogue that cannot be whole, so its period must not count as covered.</summary>
internal sealed class IncompleteReplyException(string message) : Exception(message);
