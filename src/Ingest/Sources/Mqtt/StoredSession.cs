using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>
/// One persistent session of the embedded broker, as a folder. That has a file for the subscriptions, and a numbered one for each message
/// that the client has not acknowledged, so that no change rewrites the queue.
/// </summary>
internal sealed class StoredSession
{
    private const string StateFile = "session.json";

    private readonly string _folder;
    private readonly SortedList<long, Message> _queue = [];

    public StoredSession(string parentFolder, SessionState state)
    {
        State = state;

        // A client's id may be any text.
        _folder = Path.Combine(parentFolder, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(state.ClientId)))[..32]);
    }

    public SessionState State { get; }

    public IEnumerable<Message> Queue => _queue.Values;

    /// <summary>Null if the folder has no session, as after a crash while it was made.</summary>
    public static StoredSession? Load(string folder)
    {
        var path = Path.Combine(folder, StateFile);
        if (!File.Exists(path))
        {
            return null;
        }

        var session = new StoredSession(Path.GetDirectoryName(folder)!, Read<SessionState>(path));
        foreach (var file in Directory.GetFiles(folder, "*.json"))
        {
            if (long.TryParse(Path.GetFileNameWithoutExtension(file), CultureInfo.InvariantCulture, out var number))
            {
                session._queue[number] = Read<Message>(file);
            }
        }

        return session;
    }

    public void SaveState() => Write(Path.Combine(_folder, StateFile), State);

    /// <summary>As in the broker's own queue, the oldest message makes room.</summary>
    public void Enqueue(Message message, int maxCount)
    {
        var number = _queue.Count == 0 ? 1 : _queue.Keys[^1] + 1;
        Write(MessagePath(number), message);
        _queue[number] = message;
        if (_queue.Count > maxCount)
        {
            Remove(_queue.Values[0]);
        }
    }

    public void Remove(Message message)
    {
        if (_queue.IndexOfValue(message) is var index and >= 0)
        {
            File.Delete(MessagePath(_queue.Keys[index]));
            _queue.RemoveAt(index);
        }
    }

    public void Delete()
    {
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    private static T Read<T>(string path) =>
        JsonSerializer.Deserialize<T>(File.ReadAllBytes(path)) ?? throw new JsonException($"{path} is null");

    private void Write<T>(string path, T value)
    {
        Directory.CreateDirectory(_folder);
        File.WriteAllBytes($"{path}.new", JsonSerializer.SerializeToUtf8Bytes(value));
        File.Move($"{path}.new", path, overwrite: true);
    }

    private string MessagePath(long number) => Path.Combine(_folder, FormattableString.Invariant($"{number}.json"));

    /// <summary><c>QosByFilter</c> holds the subscriptions.</summary>
    public sealed record SessionState(string ClientId, string? UserName, Dictionary<string, int> QosByFilter);

    public sealed record Message(string Topic, string Payload);
}
