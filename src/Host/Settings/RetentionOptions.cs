namespace Aftershock.Host.Settings;

/// <summary>What is deleted with age. Null keeps it for ever.</summary>
/// <param name="Models">How long a model is kept after a later one has replaced it.</param>
/// <param name="Messages">How long an ended alert's messages, and notices and system messages, are kept.</param>
internal sealed record RetentionOptions(TimeSpan? Models, TimeSpan? Messages);
