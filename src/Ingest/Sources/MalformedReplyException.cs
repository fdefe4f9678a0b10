namespace Aftershock.Ingest.Sources;

/// <summary>A source answered with success, but not with a catalogue.</summary>
internal sealed class MalformedReplyException(string reason, byte[] body, Exception? cause = null)
    : Exception($"malformed reply: {reason}", cause)
{
    public string Reason => reason;

    public ReadOnlySpan<byte> Body => body;
}
