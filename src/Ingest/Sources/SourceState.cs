namespace Aftershock.Ingest.Sources;

public enum SourceState
{
    Disabled,
    Starting,
    Downloading,
    Ok,
    Failing,
}
