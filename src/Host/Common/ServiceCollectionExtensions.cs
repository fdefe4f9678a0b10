namespace Aftershock.Host.Common;

internal static class ServiceCollectionExtensions
{
    /// <summary>Registers a hosted service that other classes may also ask for.</summary>
    public static IServiceCollection AddHostedSingleton<T>(this IServiceCollection services)
        where T : class, IHostedService => services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());

    /// <summary>Makes the one <typeparamref name="TImplementation"/> available as a <typeparamref name="TService"/> too.</summary>
    public static IServiceCollection AddAlias<TService, TImplementation>(this IServiceCollection services)
        where TService : class
        where TImplementation : class, TService =>
        services.AddSingleton<TService>(provider => provider.GetRequiredService<TImplementation>());

    /// <summary>Creates an instance that the container does not keep. What the arguments do not give comes from the container.</summary>
    public static T Create<T>(this IServiceProvider provider, params object[] arguments) =>
        ActivatorUtilities.CreateInstance<T>(provider, arguments);
}
