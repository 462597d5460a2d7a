/** The plugin's pages and widgets. Medusa's admin bundler imports them; a store has no need to. */
declare const extensions: Record<string, object>
export default extensions
