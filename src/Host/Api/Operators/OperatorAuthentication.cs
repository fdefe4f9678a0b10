using System.Net;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Alerts;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Knows an operator by the token in "Authorization: Bearer TOKEN".</summary>
/// <remarks>It has no logger, since the base class would write a line for every request that is refused.</remarks>
internal sealed class OperatorAuthentication(AlertService alerts, IOptionsMonitor<AuthenticationSchemeOptions> options)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, NullLoggerFactory.Instance, UrlEncoder.Default)
{
    /// <summary>For what anyone at this machine may do, and others only with a token.</summary>
    public const string LoopbackOrOperatorPolicy = "loopback-or-operator";

    private const string SchemeName = "Bearer";

    public static void AddTo(IServiceCollection services)
    {
        // AddAuthentication would also set up data protection, which writes keys to the home folder. Tokens need none.
        services.AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<OperatorAuthentication>(SchemeName, null);
            authentication.DefaultScheme = SchemeName;
        });
        services.AddAuthorizationBuilder().AddPolicy(LoopbackOrOperatorPolicy, policy => policy.RequireAssertion(context =>
            context.User.Identity?.IsAuthenticated == true
            || (context.Resource is HttpContext { Connection.RemoteIpAddress: { } address } && IPAddress.IsLoopback(address))));
    }

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (FindOperator() is not { } known)
        {
            return Task.FromResult(AuthenticateResult.NoResult());
        }

        var user = new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, known.Name)], SchemeName));
        return Task.FromResult(AuthenticateResult.Success(new AuthenticationTicket(user, SchemeName)));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = SchemeName;
        var reason = alerts.Policy.Settings.Operators.Count == 0
            ? "the settings name no operator; 'aftershock new-secret' makes a token for one"
            : "this needs an operator's token, as 'Authorization: Bearer TOKEN'";
        return Results.Problem(reason, statusCode: 401).ExecuteAsync(Context);
    }

    private Operator? FindOperator()
    {
        if (Request.Headers.Authorization is not [{ } header] || !header.StartsWith($"{SchemeName} ", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var token = header[SchemeName.Length..].Trim();
        return alerts.Policy.Settings.Operators.FirstOrDefault(x => x.HasToken(token));
    }
}
