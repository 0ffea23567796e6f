//! The page's door to the core: thin exports that convert, call and convert back.
//!
//! These exports belong to the page and change with it. The test in `tests.rs` writes their TypeScript types.
//!
//! With `--cfg first_screen` this is the small edition that the page loads first: it has `first.rs` alone, a
//! shorter list of engines, and no gas hydraulics, loops of rates or means. The page asks the whole one for every
//! export that is missing, and for every answer that is refused.

/// Exports functions whose arguments and replies are plain data, and lists their types.
macro_rules! calls {
    ($($name:ident($($argument:ident: $type:ty),*) -> $reply:ty = $body:expr;)*) => {
        $(
            #[cfg(target_arch = "wasm32")]
            #[wasm_bindgen::prelude::wasm_bindgen]
            #[allow(non_snake_case)]
            pub fn $name($($argument: wasm_bindgen::JsValue),*) -> crate::web::boundary::Reply {
                $(let $argument: $type = crate::web::boundary::from_js($argument)?;)*
                crate::web::boundary::to_js::<$reply>(&$body)
            }
        )*

        #[cfg(test)]
        pub fn declare(types: &mut crate::web::tests::Types) {
            $(
                let _ = |$($argument: $type),*| -> crate::Result<$reply> { let reply = $body; Ok(reply) };
                let arguments = [$(types.argument::<$type>(stringify!($argument))),*];
                types.call::<$reply>(stringify!($name), &arguments);
            )*
        }
    };
}

#[cfg(target_arch = "wasm32")]
mod boundary;
#[cfg(target_arch = "wasm32")]
mod diagram;
mod first;
mod request;
#[cfg(test)]
mod tests;
#[cfg(not(first_screen))]
mod whole;
