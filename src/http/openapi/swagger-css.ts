export const SWAGGER_CSS = `
/* The page opens on two screens. */
.swagger-ui .info { margin: 16px 0 0 }
.swagger-ui .info .title { font-size: 28px }
.swagger-ui .info :is(p, ol) { margin: 6px 0 }
.swagger-ui .scheme-container { margin: 0; padding: 0; box-shadow: none; background: none }
.swagger-ui .scheme-container .schemes-server-container { visibility: hidden; height: 0 }
.swagger-ui .opblock-tag { margin: 0 0 4px; padding: 5px 10px; font-size: 19px }
.swagger-ui .opblock-tag small p { margin: 0 }
.swagger-ui .opblock { margin: 0 0 4px }
.swagger-ui .opblock .opblock-summary { padding: 2px 5px }
.swagger-ui section.models { margin: 10px 0 0 }

/* In an operation, the path's parameters and the body come first. The other parameters follow, each on one line. */
.swagger-ui .opblock-body > .opblock-section { display: flex; flex-direction: column }
.swagger-ui .parameters-container, .swagger-ui .parameters-container :is(.table-container, table, tbody) { display: contents }
.swagger-ui .parameters-container thead { display: none }
.swagger-ui tr[data-param-in] { display: flex; gap: 12px; padding: 0 20px }
.swagger-ui tr[data-param-in]:not([data-param-in=path]) { order: 1 }
.swagger-ui tr[data-param-in] .parameters-col_name { flex: 0 0 130px; max-width: none }
.swagger-ui tr[data-param-in] .parameters-col_description { display: flex; flex-wrap: wrap; gap: 0 16px; align-items: center; margin: 0 }
.swagger-ui tr[data-param-in] .parameters-col_description > .renderedMarkdown { order: 1; flex: 1 1 220px }
.swagger-ui tr[data-param-in] p { margin: 2px 0 }
.swagger-ui :is(.parameter__type, .parameter__deprecated, .parameter__constraint) { display: none }

.swagger-ui td:has(> .folded-error) { padding: 0 !important }
.swagger-ui .folded-error > summary { padding: 4px 0; font-size: 13px; cursor: pointer }
.swagger-ui .response .tab { margin: 6px 0 4px }
.swagger-ui .response-control-media-type, .swagger-ui .response-col_links { display: none }
.swagger-ui .response .model-example .highlight-code > .microlight { max-height: 150px; min-height: 0 }
.swagger-ui .opblock-description-wrapper :is(td, th) { padding: 4px 16px 4px 0 !important; font-size: 13px; vertical-align: middle }
.swagger-ui .examples-select select { max-width: 100% }
.swagger-ui textarea { min-height: 140px }`;
