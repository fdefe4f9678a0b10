using Aftershock.Host.Settings;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Where the web server listens. Port 0 takes any free port, which is known only once the server has started.</summary>
internal sealed class ServerAddress
{
    private readonly string _configured;
    private Uri? _bound;

    public ServerAddress(IServer server, IHostApplicationLifetime lifetime, IOptions<ApiOptions> options)
    {
        _configured = options.Value.Urls.Split(';')[0].Replace('*', '0').Replace('+', '0');
        lifetime.ApplicationStarted.Register(
            () => _bound = new Uri(server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First()));
    }

    public Uri Url => _bound ?? new Uri(_configured);
}
