using System.Collections;
using System.Collections.Concurrent;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>Knows which user each of the embedded broker's clients is. Without users, anyone may do anything.</summary>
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
            connection.ReasonCode = user is null ? MqttConnectReasonCode.BadUserNameOrPassword
                : _owners.GetOrAdd(connection.ClientId, user) != user ? MqttConnectReasonCode.ClientIdentifierNotValid
                : connection.ReasonCode;
        }

        return Task.CompletedTask;
    }

    public Task ReleaseClientIdAsync(SessionDeletedEventArgs session) => Task.FromResult(_owners.TryRemove(session.Id, out _));

    public bool MayPublish(IDictionary session, string topic) => users.Count == 0 || GetUser(session)?.MayPublish(topic) == true;
}
