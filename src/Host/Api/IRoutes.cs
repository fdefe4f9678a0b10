namespace Aftershock.Host.Api;

/// <summary>The routes of one feature. The container gives each such class the services that its handlers use.</summary>
internal interface IRoutes
{
    void Map(IEndpointRouteBuilder routes);
}
