namespace Aftershock.Ingest.Layers;

/// <summary>A file at one commit of a public repository, as owner/repository/commit/path, with its SHA-256.</summary>
internal sealed record PinnedFile(string Path, string Sha256);
