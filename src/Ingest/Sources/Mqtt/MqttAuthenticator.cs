using System.Collections;
using System.Collections.Concurrent;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>Authenticates and authorises the embedded broker's clients. If no users are set, anyone may do anything.</summary>
internal sealed class MqttAuthenticator(IReadOnlyList<MqttUser> users)
{
    private static readonly object UserKey = new();

    // Taking another user's client id would end its connection, and take the messages that wait for it.
    private readonly ConcurrentDictionary<string, MqttUser> _owners = [];

    public static MqttUser? GetUser(IDictionary session) => session[UserKey] as MqttUser;

    public Task AuthenticateAsync(ValidatingConnectionEventArgs connection)
    {
        if (users.Count > 0)
        {
            var user = users.FirstOrDefault(x => x.Name == connection.UserName && x.HasPassword(connection.RawPassword ?? []));
            connection.SessionItems[UserKey] = user;
            if (user is null)
            {
                connection.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            }
            else if (_owners.GetOrAdd(connection.ClientId, user) != user)
            {
                connection.ReasonCode = MqttConnectReasonCode.ClientIdentifierNotValid;
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>Gives a stored session back to its user. If that user is no longer listed, the id is free.</summary>
    public void ReserveClientId(string clientId, string? userName)
    {
        if (users.FirstOrDefault(x => x.Name == userName) is { } user)
        {
            _owners[clientId] = user;
        }
    }

    public Task ReleaseClientIdAsync(SessionDeletedEventArgs session) => Task.FromResult(_owners.TryRemove(session.Id, out _));

    public bool MayPublish(IDictionary session, string topic) => users.Count == 0 || GetUser(session)?.MayPublish(topic) == true;
}
