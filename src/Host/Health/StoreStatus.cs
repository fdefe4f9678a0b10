using Aftershock.Host.Storage;

namespace Aftershock.Host.Health;

/// <summary><c>error</c> says why reports cannot be stored, or that the database is damaged.</summary>
internal sealed record StoreStatus(string Kind, string? Error)
{
    public static StoreStatus From(Database store) =>
        new(store.IsShared ? "postgresql" : "sqlite", store.CorruptionError is { } damage ? $"it is damaged: {damage}" : store.WriteError);
}
